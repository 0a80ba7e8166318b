/* Diagnostic counters. Tests read them to show that a rule fired; tools/reproduce prints some. */
#pragma once

#include "core/dials.h"

#define COUNTERS(C)                                                                                \
    C(work)                                                                                        \
    C(peak_bytes)                                                                                  \
    C(saw_episodes)                                                                                \
    C(saw_moves)                                                                                   \
    C(saw_gains)                                                                                   \
    C(saw_fallbacks)                                                                               \
    C(plant_patterns)                                                                              \
    C(counts_capped)                                                                               \
    C(types_dominated)                                                                             \
    C(sizes_lifted)                                                                                \
    C(tables)                                                                                      \
    C(tables_coarse)                                                                               \
    C(tables_sparse)                                                                               \
    C(tables_staged)                                                                               \
    C(staged_rows_pruned)                                                                          \
    C(tables_of_lengths)                                                                           \
    C(rows_pruned_by_density)                                                                      \
    C(tables_with_helpers)                                                                         \
    C(tables_avx2)                                                                                 \
    C(multiplier_steps)                                                                            \
    C(tables_by_stage)                                                                             \
    C(shelves_within_counts)                                                                       \
    C(passes)                                                                                      \
    C(blocks)                                                                                      \
    C(blocks_widened)                                                                              \
    C(pruned_by_table)                                                                             \
    C(pruned_by_order)                                                                             \
    C(pruned_by_count)                                                                             \
    C(pruned_by_stages)                                                                            \
    C(pruned_by_twin)                                                                              \
    C(pruned_by_area)                                                                              \
    C(meetings)                                                                                    \
    C(light_blocks)                                                                                \
    C(pruned_as_dead)                                                                              \
    C(types_dead)                                                                                  \
    C(thresholds_raised)                                                                           \
    C(joins_pruned_roughly)                                                                        \
    C(pruned_as_heavy)                                                                             \
    C(frames)                                                                                      \
    C(frames_completed)                                                                            \
    C(frames_handed_on)                                                                            \
    C(frames_pruned_by_half)                                                                       \
    C(frames_pruned_by_twin)                                                                       \
    C(frames_pruned_by_area)                                                                       \
    C(plans_from_frames)                                                                           \
    C(rows_by_helpers)                                                                             \
    C(reworks)                                                                                     \
    C(beams)                                                                                       \
    C(polish_moves)                                                                                \
    C(refills)                                                                                     \
    C(jigsaw_plans)                                                                                \
    C(refill_plans)                                                                                \
    C(shortenings)                                                                                 \
    C(strips_of_sheets)                                                                            \
    C(ruins)                                                                                       \
    C(bound_by_dual_function)                                                                      \
    C(bound_by_lp)                                                                                 \
    C(bound_by_relaxed_counts)                                                                     \
    C(bound_by_mixes)                                                                              \
    C(shortage_by_prices)                                                                          \
    C(mixes_refuted)                                                                               \
    C(bound_by_search)                                                                             \
    C(lp_solves)                                                                                   \
    C(lp_columns)                                                                                  \
    C(exact_pricings)                                                                              \
    C(dives)                                                                                       \
    C(cover_nodes)                                                                                 \
    C(cover_plans)                                                                                 \
    C(cover_pruned_by_slack)                                                                       \
    C(cover_pruned_by_lp)                                                                          \
    C(cover_pruned_by_memo)                                                                        \
    C(branch_nodes)                                                                                \
    C(cuts)                                                                                        \
    C(refuted_by_cuts)                                                                             \
    C(peeled_plans)                                                                                \
    C(beam_plans)                                                                                  \
    C(shelf_nodes)                                                                                 \
    C(shelf_plans)                                                                                 \
    C(bound_by_shelves)                                                                            \
    C(staged_beams)                                                                                \
    C(staged_nodes)                                                                                \
    C(staged_dominated)                                                                            \
    C(staged_cut_off)                                                                              \
    C(staged_not_opened)                                                                           \
    C(relaxed_plans)                                                                               \
    C(bound_by_sheets)                                                                             \
    C(tight_variants)                                                                              \
    C(sharing_branches)                                                                            \
    C(sharing_cut_off)                                                                             \
    C(sharing_short)                                                                               \
    C(sharing_reused)                                                                              \
    C(pool_cut_off)                                                                                \
    C(recursive_calls)                                                                             \
    C(packings)                                                                                    \
    C(packings_over_bound)                                                                         \
    C(packings_not_maximal)                                                                        \
    C(surplus_dropped)                                                                             \
    C(exact_bound_cuts)                                                                            \
    C(exact_bound_most_items)                                                                      \
    C(exact_bound_fewest_items)                                                                    \
    C(pruned_by_best)                                                                              \
    C(pruned_by_symmetry)                                                                          \
    C(refused_by_area)                                                                             \
    C(refused_by_lb2)                                                                              \
    C(accepted_by_heuristic)                                                                       \
    C(accepted_by_recursive)                                                                       \
    C(refused_by_recursive)                                                                        \
    FILLS(C, refused_least)                                                                        \
    FILLS(C, refused_most)                                                                         \
    FILLS(C, accepted_least)                                                                       \
    FILLS(C, accepted_most)

/* The four most extreme fills of a bin, in millionths, for Table 6.2 of the thesis. */
#define FILLS(C, name) C(name##_1) C(name##_2) C(name##_3) C(name##_4)

#define COUNTER_ENUM(name) COUNTER_##name,
#define ARM_COUNTER_ENUM(name, value, least, most, reason) COUNTER_##name,

/* The work of each arm comes first, so that it has the number of its dial. */
enum { ARMS(ARM_COUNTER_ENUM) COUNTERS(COUNTER_ENUM) COUNTER_COUNT };

#define TALLY_BY(task, name, count) ((task)->counters[COUNTER_##name] += (count))
#define TALLY(task, name) TALLY_BY(task, name, 1)
