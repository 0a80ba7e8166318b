# Linked with the library's objects, so that tests can reach its insides and its allocations.
insides = declare_dependency(
  objects: libg2pack.extract_all_objects(recursive: false),
  include_directories: all_headers,
  dependencies: system_libraries,
)

if get_option('tests')
  foreach name : ['api', 'jobs', 'threads']
    test(name, executable('test_' + name, 'test_' + name + '.c',
                          dependencies: [g2pack_dep, system_libraries]), timeout: 0)
  endforeach
  test('check', executable('test_check', 'test_check.c', dependencies: insides))
  wrap = '-Wl,--wrap=calloc,--wrap=realloc,--wrap=malloc,--wrap=free'
  if host_machine.system() != 'darwin'  # its linker cannot wrap
    test('faults', executable('test_faults', 'test_faults.c', dependencies: insides, link_args: wrap),
         args: files('../../instances/pinwheel.txt'), timeout: 0)
  endif
  executable('print_values', 'print_values.c', dependencies: g2pack_dep)
  executable('solve_job', 'solve_job.c', dependencies: g2pack_dep)
  executable('solve_lp', 'solve_lp.c', dependencies: insides)
endif

if get_option('fuzzers')
  foreach name : ['fuzz_reader', 'fuzz_solve']
    executable(name, name + '.c', dependencies: insides, link_args: '-fsanitize=fuzzer')
  endforeach
endif
