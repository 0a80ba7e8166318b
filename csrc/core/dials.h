/* Every share and threshold by which work is scheduled. None bears on whether a result is right.
 *
 * A row gives the name, the value, the least and the most that make sense, and the reason. The
 * unlisted option "dial_NAME" sets one, and tools/ablate and tools/tune read this table.
 * Work is in thousands of units, so roughly in microseconds.
 */
#pragma once

/* clang-format off */
/* The arms' shares of the work. */
#define ARMS(D) \
    /* The knapsack. */ \
    D(arm_kp_proof, 100, 0, 400, "tables and passes") \
    D(arm_kp_chores, 1000, 0, 3000, "a helper's part in those") \
    D(arm_kp_beam, 26, 0, 100, "beam searches") \
    D(arm_kp_ruin, 14, 0, 100, "ruin and recreate") \
    D(arm_kp_refill, 120, 0, 600, "refilling rooms, where a sheet might have no waste") \
    D(arm_kp_rework, 20, 0, 100, "solving parts of the best plan exactly") \
    /* The knapsack of a room that is peeled. */ \
    D(arm_room_beam, 65, 0, 200, "beam searches") \
    D(arm_room_refill, 300, 0, 900, "refilling") \
    /* Bin packing. */ \
    D(arm_bins_ruin, 62, 0, 400, "ruin and recreate") \
    D(arm_bins_refill, 78, 0, 600, "refilling rooms, where sheets are tight or of several sizes") \
    D(arm_bins_peel, 345, 0, 1600, "peeling, with many different items to a sheet") \
    D(arm_bins_jigsaw, 200, 0, 1600, "joining equal sides, where a plan might have no waste") \
    D(arm_bins_beam, 100, 0, 600, "the staged engine, under a limit on stages") \
    D(arm_bins_columns, 250, 0, 800, "column generation") \
    D(arm_bins_dives, 166, 0, 800, "rounding the LP") \
    D(arm_bins_cover, 113, 0, 800, "the exact search for the last gap") \
    D(arm_bins_mix_dives, 381, 0, 1200, "LPs and dives within mixes of stock") \
    D(arm_bins_mix_search, 793, 0, 3600, "the exact search within a mix") \
    D(arm_bins_shelves, 200, 0, 800, "the bound from a roll of shelves, in two stages") \
    /* Rolls. */ \
    D(arm_roll_sections, 100, 0, 400, "shortening sections") \
    D(arm_roll_peel, 230, 0, 1000, "peeling, on a tight roll of many parts") \
    D(arm_roll_jigsaw, 80, 0, 1000, "joining equal sides, where a roll might have no waste") \
    D(arm_roll_sheets, 200, 0, 800, "bin packing laid end to end, with many copies") \
    D(arm_roll_shelves, 1600, 0, 6400, "the tree over shelves, in two stages") \
    D(arm_roll_slices, 100, 0, 400, "the LP over slices") \
    D(arm_roll_proof, 100, 0, 400, "the knapsack, to rule out lengths")

#define DIALS(D) \
    ARMS(D) \
    /* All schedules. */ \
    D(turn_growth, 52, 10, 200, "percent of an arm's work so far that its next turn is long") \
    D(short_turn, 2000, 200, 50000, "the most work for an arm that can pause, so that threads soon see each other's plans") \
    D(fading, 23, 0, 90, "percent of its share that an arm for plans loses by finding none") \
    /* The knapsack. */ \
    D(kp_first_turn, 300, 50, 3000, "work") \
    D(kp_helpers_from, 2000, 0, 20000, "work below which starting a thread costs more than it gains") \
    D(kp_early_finding, 50, 5, 100, "percent of their shares for the heuristics, until the problem is hard") \
    D(kp_inner_finding, 30, 1, 100, "percent of that again in a knapsack that serves another search") \
    D(kp_hard_from, 300000, 0, 3000000, "work") \
    D(kp_tight_from, 60000, 0, 600000, "work from which a sheet that might have no waste counts as stuck") \
    D(kp_hopeless_from, 1500000, 0, 10000000, "work before which the forecast mostly reflects a poor plan") \
    D(kp_hopeless, 30000, 10, 1000000, "times the work so far that the proof must seem to need, to count as stuck") \
    D(kp_stuck_proof, 30, 5, 100, "percent of its share for a proof that is stuck") \
    D(rework_step, 5000, 200, 50000, "work in which about half of the rooms are to be solved") \
    D(beam_overrun, 8, 2, 32, "times the beams' work so far at which one is cut short") \
    /* The knapsack's proof. */ \
    D(first_try_table, 1000, 0, 100000, "work of a table beyond which G seldom pays for a first try from below") \
    D(first_try_tables, 2, 1, 20, "that try's work, in tables") \
    D(first_try_least, 300, 10, 10000, "and the least") \
    D(lp_turns, 3, 1, 12, "turns that the LP may take at once, as passes are mostly wasted until it is done") \
    D(lp_rough_gap, 15, 1, 50, "percent of the gap that dear tables may leave before a first pass") \
    D(lp_dear_table, 1000, 100, 100000, "work from which a table is dear") \
    D(lp_resume, 200, 10, 2000, "percent of a table that a pass must take for the LP to go on") \
    D(pass_first_step, 12, 2, 50, "the first pass lowers the bound by one in so many of the gap") \
    D(pass_first_most, 500, 100, 3000, "but by at most one in so many of the bound, as the gap may be the plan's fault") \
    D(pass_growth, 600, 150, 1600, "percent of the last pass's work that the next is to take") \
    D(pass_leap, 170, 110, 500, "percent by which the step grows after a pass that took next to no work") \
    D(pass_overreach, 30, 4, 100, "times the last pass's work at which a pass raises its threshold") \
    D(pass_stall, 8, 2, 100, "turns that a pass may take with no chance to pause") \
    /* The knapsack of a room that is peeled. */ \
    D(room_first_turn, 2000, 200, 10000, "work") \
    D(peel_from, 40000, 0, 400000, "work for the other searches first, as one room takes longer than most of them") \
    /* Bin packing. */ \
    D(bins_first_turn, 1000, 200, 5000, "work; a millisecond ends most searches") \
    D(bins_helpers_from, 1000, 0, 20000, "work below which starting a thread costs more than it gains") \
    D(bins_lp_from, 1187, 50, 5000, "units of work before the LP starts, for each entry of its basis") \
    D(bars_lp_from, 40, 5, 600, "the same for bars") \
    D(bars_lp, 1500, 100, 5000, "percent of its share for the LP, as bars are priced so quickly") \
    D(bars_cover, 400, 50, 5000, "the same for the exact search") \
    D(bins_refit_moves, 13, 2, 64, "of ruin and recreate on each of the LP's sheets, in cheap pricing") \
    D(bins_settled_lp, 14, 5, 200, "percent of its share for an LP that can no longer raise the bound") \
    D(bins_beside_lp, 15, 2, 100, "percent of their shares for the heuristics, where threads or tables help") \
    D(bins_crowded, 150, 50, 600, "the same, where sheets are crowded") \
    D(bins_crowded_from, 20, 10, 60, "pieces to a sheet") \
    D(bins_first_beam, 5000, 1000, 50000, "work of the staged engine's first pass") \
    D(bins_beam_turns, 4, 1, 8, "turns that a later pass takes at once") \
    D(dives_early, 39, 1, 100, "percent of their share for dives on an LP that is still falling") \
    D(dives_by_tables, 16, 1, 100, "the same, while tables price it") \
    D(after_dive, 3, 0, 50, "percent of a dive's work for placing what it leaves over") \
    D(after_cover, 20, 1, 100, "the same for the exact search, which leaves over the items without a price") \
    D(cover_beside_mixes, 33, 5, 100, "percent of its share for the exact search, once mixes have their own") \
    D(mix_search_slowing, 9, 1, 30, "the most that the share of a fruitless search within mixes is divided by") \
    D(diver_copies, 3, 1, 10, "of an item on average, from which one helper has an LP from the start") \
    D(diver_from, 379323, 0, 5000000, "work after which it has one anyway") \
    D(diver_items, 100, 0, 400, "with more, a second LP is slower than the heuristics") \
    /* Rolls. */ \
    D(roll_first_turn, 300, 50, 3000, "work") \
    D(roll_helpers_from, 1000, 0, 20000, "work below which starting a thread costs more than it gains") \
    D(roll_proof_pieces, 24, 8, 60, "with more pieces such proofs seldom come, and their share falls") \
    /* A plant's rules. The staged engine's passes cannot pause, so they go by the limits and not by turns. */ \
    D(plant_bounds, 15, 1, 60, "percent of the limits for the other engines, which give the bound") \
    D(plant_bounds_of_waste, 1, 1, 30, "the same where waste is counted, which has only a weak bound") \
    D(plant_bounds_no_rules, 50, 10, 90, "the same for mkp without rules, where their plans are as good as any") \
    D(plant_early, 20000, 0, 200000, "work for the staged engine before them, as small jobs end there") \
    D(plant_patterns, 65, 0, 90, "percent of a large order's limits for its LP, before the rest is planned") \
    D(plant_first_pass, 2000, 500, 20000, "work") \
    D(plant_pass_growth, 5, 2, 10, "times the work of the last pass") \
    /* The polish. Each share is in percent of what is left when its phase starts. */ \
    D(polish_usual, 800000, 0, 5000000, "work") \
    D(polish_knapsack, 25000, 0, 800000, "less for a knapsack, as those are often solved by the thousand") \
    D(polish_reserve, 3, 2, 10, "an unproved search leaves it at most one in so many of a limit") \
    D(polish_shallow, 60, 1, 100, "share for a plan in three stages") \
    D(polish_shallow_extra, 2, 0, 8, "times the usual work that such a plan is worth on top") \
    D(polish_beam, 50, 1, 100, "share for planning afresh by the staged engine") \
    D(polish_first_aim, 88, 1, 100, "share for the offcut, or in a large order for few layouts") \
    D(polish_second_aim, 30, 1, 100, "share for the other of the two") \
    /* A beam saw. */ \
    D(saw_relaxed, 30, 5, 90, "percent of the limits for the plan without its rules and its time") \
    D(saw_extras, 25, 5, 60, "the same for filling the waste with extra copies") \
    D(saw_repair, 80, 0, 95, "percent of the search's limits for keeping to the stock of that plan") \
    D(saw_round, 20000, 5000, 500000, "work after which the threads go on from their best plan") \
    D(saw_patience, 10000, 1000, 500000, "work for each piece after which it gives up, with no gain") \
    D(saw_sheets, 8, 2, 30, "the most that an episode works on") \
    D(saw_sheets_to_deal, 5, 2, 100, "for each thread, from which they work on different sheets") \
    D(saw_moves, 20, 2, 500, "of an episode, for each piece") \
    D(saw_heat, 80, 1, 400, "percent of the price of a cut, as an episode's first temperature") \
    D(saw_pressure, 100, 20, 600, "percent of its price that a missing piece weighs at first") \
    D(saw_gathering, 30, 0, 200, "percent of its price that gathered waste is worth, while pieces are missing") \
    D(saw_zeal, 250, 100, 600, "percent of those two while it keeps to the stock of the first plan") \
    /* A job of several materials. */ \
    D(job_least_retry, 2, 1, 8, "times the length of its first turn that a second must have, to find more")
/* clang-format on */

#define DIAL_ENUM(name, value, least, most, reason) DIAL_##name,
typedef enum { DIALS(DIAL_ENUM) DIAL_COUNT } dial;

/* For a task: a row as it stands, one that is an amount of work, and one in percent as a factor. */
#define DIAL(task, name) (task_settings(task)->dials[DIAL_##name])
#define DIAL_WORK(task, name) (1000 * DIAL(task, name))
#define PERCENT(task, name) ((double)DIAL(task, name) / 100)
