description = 'Guillotine cutting: exact knapsack and bin packing'

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG2P_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wshadow',
    '-Wvla',
    '-Wno-missing-field-initializers',
    '-ffp-contract=off',  # fused multiplies would make the heuristics differ between processors
  ),
  language: 'c',
)

on_windows = host_machine.system() == 'windows'
if on_windows
  add_project_arguments(
    '-D__USE_MINGW_SETJMP_NON_SEH',  # a longjmp has nothing to unwind
    # GCC does not align the stack for AVX there (its bug 54412).
    cc.get_id() == 'gcc' ? ['-Wa,-muse-unaligned-vector-move'] : [],
    language: 'c',
  )
  add_project_link_arguments('-static', language: 'c')  # so that no DLL of MinGW's is needed
endif

sources = files(
  'api/certificate_api.c', 'api/options.c', 'api/problem_api.c', 'api/solution_api.c',
  'api/solver_api.c', 'api/thesis_api.c',
  'binpack/binpack.c', 'binpack/branch_cut.c', 'binpack/choices.c', 'binpack/columns.c',
  'binpack/cover.c', 'binpack/dive.c', 'binpack/dual_functions.c', 'binpack/exact_pricing.c',
  'binpack/finding.c', 'binpack/gomory.c', 'binpack/journal.c', 'binpack/master.c',
  'binpack/mixes.c', 'binpack/node_lp.c', 'binpack/peel.c', 'binpack/prices.c', 'binpack/pricing.c',
  'binpack/program.c', 'binpack/proving.c', 'binpack/rooms.c',
  'certify/cases.c', 'certify/certify.c', 'certify/json.c', 'certify/sheet.c',
  'core/check.c', 'core/check_groups.c', 'core/check_plant.c', 'core/check_saw.c',
  'core/cut_tree.c', 'core/incumbent.c', 'core/machine.c', 'core/map.c', 'core/normalise.c',
  'core/phases.c', 'core/pieces.c', 'core/plan.c', 'core/pool.c', 'core/portfolio.c',
  'core/problem.c', 'core/restore.c', 'core/simplex.c', 'core/solution.c', 'core/sort.c',
  'core/task.c', 'core/threads.c', 'core/tight.c', 'core/totals.c',
  'job/admission.c', 'job/call.c', 'job/extras.c', 'job/groups.c', 'job/job.c', 'job/least_area.c',
  'job/materials.c', 'job/orders.c', 'job/others.c', 'job/sawing.c', 'job/sharing.c',
  'job/solving.c', 'job/standing.c', 'job/start.c', 'job/state.c', 'job/strips.c',
  'job/tight_trim.c', 'job/turns.c',
  'knapsack/arms.c', 'knapsack/beam_tables.c', 'knapsack/block_store.c', 'knapsack/bounds.c',
  'knapsack/corners.c', 'knapsack/crew.c', 'knapsack/descent.c', 'knapsack/enumerate.c',
  'knapsack/heuristics.c', 'knapsack/knapsack.c', 'knapsack/lengths.c', 'knapsack/middle/cells.c',
  'knapsack/middle/frames.c', 'knapsack/middle/items.c', 'knapsack/middle/light_blocks.c',
  'knapsack/middle/meeting.c', 'knapsack/middle/report.c', 'knapsack/middle/shelf_list.c',
  'knapsack/middle/sieve.c', 'knapsack/middle/space.c', 'knapsack/middle/turns.c',
  'knapsack/mixture.c', 'knapsack/patterns.c', 'knapsack/prepare.c', 'knapsack/prover.c',
  'knapsack/rework.c', 'knapsack/row_joins.c', 'knapsack/shelves.c', 'knapsack/stacking.c',
  'knapsack/staged.c', 'knapsack/sweeps.c', 'knapsack/table_pattern.c', 'knapsack/tables.c',
  'knapsack/within.c',
  'plant/patterns.c', 'plant/plant.c', 'plant/relaxation.c',
  'polish/form.c', 'polish/layouts.c', 'polish/offcut.c', 'polish/polish.c', 'polish/shallow.c',
  'polish/stacks.c', 'polish/tidy.c',
  'run/certifying.c', 'run/engines.c', 'run/roll.c', 'run/run.c', 'run/seed.c',
  'saw/annealing.c', 'saw/bench.c', 'saw/building.c', 'saw/cuts.c', 'saw/episode.c',
  'saw/kicks.c', 'saw/piles.c', 'saw/rounds.c', 'saw/search.c', 'saw/tree.c', 'saw/workload.c',
  'search/beam.c', 'search/block.c', 'search/block_set.c', 'search/catalogue.c', 'search/greedy.c',
  'search/grid.c', 'search/jigsaw.c', 'search/layout.c', 'search/moves.c', 'search/packing.c',
  'search/purchase.c', 'search/refill.c', 'search/refill_move.c', 'search/room_fill.c',
  'search/room_tree.c', 'search/ruin_bins.c', 'search/ruin_knapsack.c', 'search/stack_set.c',
  'shelves/sheet_bound.c', 'shelves/shelf_lp.c', 'shelves/shelf_tree.c',
  'staged/batch.c', 'staged/beam.c', 'staged/cutting.c', 'staged/expansion.c', 'staged/fillings.c',
  'staged/guide.c', 'staged/insertion.c', 'staged/level.c', 'staged/plain.c', 'staged/rounds.c',
  'strip/as_sheets.c', 'strip/section.c', 'strip/shorten.c', 'strip/slices.c', 'strip/strip.c',
  'thesis/auxiliaryFunctions.c', 'thesis/functionsG2BPP.c', 'thesis/functionsG2KP.c',
  'thesis/heuristicG2BPP.c', 'thesis/heuristicG2KP.c', 'thesis/insertCurrent.c', 'thesis/lb2.c',
  'thesis/mixedStrategy.c', 'thesis/normalPatterns.c', 'thesis/packingSet.c', 'thesis/positions.c',
  'thesis/readInput.c', 'thesis/recursive.c', 'thesis/upperBound.c',
)

public_headers = include_directories('include')
all_headers = include_directories('.', 'include')
system_libraries = [cc.find_library('m', required: false), dependency('threads')]

if get_option('python')
  python = import('python').find_installation(pure: false)
  # Outside the package, so that it is found when a checkout's g2cffi/ shadows the installed one.
  library_dir = python.get_install_dir() / 'g2cffi_lib'
else
  library_dir = get_option('libdir')
endif

# A wheel cannot hold the links that a full `version` would need.
libg2pack = shared_library('g2pack', sources,
  include_directories: all_headers,
  dependencies: system_libraries,
  c_args: '-DG2P_BUILDING',
  gnu_symbol_visibility: 'hidden',
  soversion: '0',
  install: true,
  install_dir: library_dir,
)
g2pack_dep = declare_dependency(link_with: libg2pack, include_directories: public_headers)
