project('g2pack', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.6',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

subdir('csrc')

if get_option('python')
  subdir('binding')
else
  install_headers('csrc/include/g2pack.h')
  import('pkgconfig').generate(libg2pack, description: description)
endif

if get_option('tests') or not get_option('python')
  executable('g2pack', 'csrc/main.c', dependencies: g2pack_dep, install: not get_option('python'),
             install_rpath: '$ORIGIN/..' / get_option('libdir'))
endif

if get_option('tests') or get_option('fuzzers')
  subdir('tests/c')
endif
