header = files('../csrc/include/g2pack.h')
on_mac = host_machine.system() == 'darwin'

binding = custom_target(
  input: ['generate.py', header],
  output: '_g2cffi.c',
  command: [python, '@INPUT@', '@OUTPUT@'],
)
python.extension_module('_g2cffi', binding,
  dependencies: g2pack_dep,
  override_options: ['warning_level=0'],  # generated code
  install: true,
  install_rpath: (on_mac ? '@loader_path' : '$ORIGIN') / 'g2cffi_lib',
)

install_data(header, install_dir: library_dir)
configure_file(
  input: 'g2pack.pc.in',
  output: 'g2pack.pc',
  configuration: {
    'version': meson.project_version(),
    'description': description,
    'library': import('fs').name(libg2pack.full_path()),
  },
  install_dir: library_dir,
)

caches = ['__pycache__']
foreach folder : ['batch', 'cli', 'engine', 'life', 'model', 'shop',
                  'readers', 'readers/instances', 'readers/lists',
                  'readers/lists/formats', 'verify', 'verify/certificates', 'verify/readings',
                  'web', 'web/calls', 'web/api', 'web/v1', 'writers', 'writers/paper']
  caches += folder / '__pycache__'
endforeach
install_subdir('../g2cffi',
  install_dir: python.get_install_dir(),
  exclude_directories: caches,
)
