// SPDX-License-Identifier: GPL-2.0-only
//
// The constants of the planner and the timetable search, each with what it trades. None decides
// whether a schedule is free of collisions or a bound is true. Only source files include this.

#ifndef DELAY_SCHED_TUNING_H
#define DELAY_SCHED_TUNING_H

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>

namespace ns3::delaysched::tuning
{

// ---- Which methods run, and their parts of the budget

/// The grid solver lists every pair of colliding links, which beyond this leaves it no time.
constexpr int64_t MOST_PAIRS_ON_A_GRID = 160000;
/// With so few links, the grid solver is quick, and tries grids that the delays do not suit too.
constexpr size_t FEW_LINKS = 6;
/// The grid solver's part of the budget on the user's slot, and otherwise.
constexpr double GRID_SOLVER_SHARE = 0.6;
constexpr double GRID_SOLVER_SHARE_OF_FREE_SLOT = 0.25;
/// For the least delay, that part is so much smaller, since it shares no turns.
constexpr double GRID_SOLVER_PART_FOR_DELAY = 0.2;
/// What is kept for polishing the grid solver's plan when it has no competitor.
constexpr double POLISHING_SHARE = 0.03;
/// The part of the budget, and the most steps, for each bound in continuous time.
constexpr double BOUND_SHARE = 0.05;
constexpr int64_t MOST_STEPS_FOR_A_BOUND = 150000000;
/// With more links, cliques improve too little on the quick bound to be worth the search's time.
constexpr size_t MOST_LINKS_FOR_CLIQUES = 60;
/// The baselines are planned up to this many links, each on this part of what is left of the
/// budget, and in these steps at most. On larger sites the search starts from greedy, and is far
/// ahead of frames at once.
constexpr size_t MOST_LINKS_FOR_BASELINES = 500;
constexpr double BASELINES_SHARE = 0.04;
constexpr int64_t MOST_STEPS_FOR_BASELINES = 150000000;
/// However small the budget, they may take this much, some 25 ms, and the search does not pay for
/// it.
constexpr int64_t LEAST_STEPS_FOR_BASELINES = 10000000;
/// The part of a placer's budget in which a sum or proportional fairness finds its shares.
constexpr double PILOT_SHARE = 0.3;
/// The part of a placer's budget for trying workloads one by one. The best gets the rest.
constexpr double TRIALS_SHARE = 0.55;
/// A plan keeps this part of the best baseline's score, however short a period less would allow.
constexpr double LEAST_PART_OF_A_BASELINE = 0.97;
/// A plan with a proof counts as this much better, and a baseline's timetable as this much worse.
constexpr double WORTH_OF_A_PROOF = 0.001;
/// Idle time is filled up to this many transmissions, and only for this much more time on air.
/// Otherwise it stays silent, and adds tolerance.
constexpr size_t MOST_FILLED = 1000;
constexpr double LEAST_GAIN_OF_FILLING = 0.03;
/// A packet in idle time keeps one part in this many of its length clear. More would often not fit
/// a period that other packets have set.
constexpr int64_t FILLING_PADDING_PARTS = 80000;
/// Without the grid solver to rank them, the search tries this many packets for a given slot.
constexpr size_t MOST_UNRANKED_GRIDS = 3;
/// A score this close to the bound ends a search. The grid and the padding cost about as much.
constexpr double CLOSE_TO_BOUND = 5e-4;
/// The parts of the budget for the first look at all grids, and of the rest for the second go.
constexpr double FIRST_LOOK = 0.3;
constexpr double SECOND_GO = 0.3;
constexpr ptrdiff_t FINALISTS = 3;
/// With less, the grids that are quickest to set up would win, so fewer are tried instead.
constexpr int64_t LEAST_WORK_PER_PAIR = 250;
/// The parts of the budget for the search, with and without flows; the rest is for finishing.
constexpr double SEARCH_SHARE = 0.96;
constexpr double SEARCH_SHARE_WITH_FLOWS = 0.85;
/// For flows under a load, the order of the hops matters more than the last per cent of the period.
constexpr double SEARCH_SHARE_UNDER_LOAD = 0.45;
/// The hops of so many rounds are then ordered, as far as the budget lasts.
constexpr size_t MOST_REFINED = 5;
/// The part of the search's budget after which no further format gets a first round.
constexpr double FIRST_ROUNDS_SHARE = 0.3;
/// The parts of what is left for shortening waits, and then for choosing the grid.
constexpr double WAITS_SHARE = 0.75;
constexpr double WAITS_SHARE_BEFORE_ANNEALING = 0.3;
constexpr double GRID_SHARE = 0.7;
/// Finishing a small round takes fewer steps than this, however large the budget.
constexpr int64_t MOST_STEPS_FOR_WAITS = 600000000;
/// One part in this many of each packet's length is kept silent, so that no timetable is left
/// without tolerance. It costs as much throughput.
constexpr int64_t PADDING_PARTS = 20000;
/// Free lengths begin with this many single ones, or fewer if their demands together exceed the
/// most.
constexpr size_t SINGLE_LENGTHS = 7;
constexpr size_t FEWEST_SINGLE_LENGTHS = 3;
constexpr size_t MOST_DEMANDS_OF_ALL_LENGTHS = 5000;
/// The grid solver's plans are polished up to this many transmissions.
constexpr size_t MOST_POLISHED = 2000;
/// Under a cap in slots the period is only a guess, so grids are tried with these multiples of the
/// slots per packet that would just fill the cap.
constexpr std::array<double, 4> FILLS_OF_A_CAP{0.5, 0.75, 1, 1.25};
/// Time kept back from a time limit, to make, check and write each cell of the schedule.
constexpr std::chrono::nanoseconds RESERVE_PER_CELL{5};

// ---- Grids

/// Pairs of signals that stand for all. Each candidate grid is tried on each of them.
constexpr size_t SAMPLED_PAIRS = 400;
/// Grids count as different if the packet fills their slots this differently.
constexpr double DISTINCT_FILL = 0.005;
/// For a given slot: packets with the least blocking, and as many again spread over all lengths.
constexpr size_t PACKETS_FOR_A_SLOT = 8;
/// A packet fills at least this part of a given slot.
constexpr int64_t SHORTEST_PART = 10;
/// For a given packet: slots near a whole packet, and half as many near half of one.
constexpr size_t SLOTS_FOR_A_PACKET = 4;
/// Finer parts of a packet for the grid solver, while they have at most so many colliding offsets.
constexpr std::array<int64_t, 6> FINER_PARTS{3, 4, 5, 6, 8, 10};
constexpr double MOST_OFFSETS_FOR_FINER = 5e6;
/// A slot that fits the delays must block this much less than the plain part of a packet.
constexpr double CLEARLY_LESS_BLOCKING = 0.97;
/// A grid suits the delays if its blocking is at most this part of that in continuous time.
constexpr double SUITABLE_BLOCKING = 0.7;
/// A schedule has at most this many cells, a byte each in its file, unless that would leave fewer
/// than HANDY_PARTS slots per packet. Half a slot per packet is lost.
constexpr double HANDY_CELLS = 8e6;
constexpr double HANDY_PARTS = 16;
/// Finer grids have a multiple of this many slots per packet, which the search's own then divide.
constexpr int64_t PARTS_MULTIPLE = 24;
constexpr int64_t PARTS_MULTIPLE_OF_FINEST = 192;
/// The part of a stated limit that a grid may fill, as its size is only estimated.
constexpr double SAFE_PART = 0.9;
/// The part of the receiver's time that the grid may cost; a coarser grid gives smaller files.
constexpr double STAR_LOSS = 2e-4;
/// The slots tried for each k are this many shortfalls apart, up to a whole slot.
constexpr int64_t SHORTFALL_STEPS = 256;
/// Each k tried exceeds the last by this part. Smaller steps may find a slightly coarser grid.
constexpr int64_t STAR_STEP_DIVISOR = 16;
/// The throughput that halving a schedule's cells may cost: little while its file is small anyway.
constexpr double COST_OF_HALVING_SMALL = 0.00003;
constexpr double COST_OF_HALVING_LARGE = 0.001;
constexpr double SMALL_CELLS = 1e6;
/// No grid that costs more than this is looked at.
constexpr double MOST_COST_OF_A_GRID = 0.005;
/// Each grid tried has fewer slots per packet than the one before: one part in this many for each
/// transmission. Some grid happens to fit a small round, so those get many tries.
constexpr int64_t GRID_STEP = 20000;
/// Larger rounds step like one of this size, by a sixteenth, or they would skip most grids.
constexpr int64_t SIZE_OF_LARGEST_STEP = 1250;
/// The part of the budget for shortening waits on the search's grid; the rest is for the final one.
constexpr double SHARE_ON_SEARCH_GRID = 0.6;
/// A round with too many cells is cut to this part of the limit, as time is short to write it out.
constexpr int64_t HURRIED_CELL_PARTS = 4;
/// A grid with fewer slots per packet would cost too much, so such a timetable gets none.
constexpr int64_t LEAST_PARTS_OF_A_GRID = 8;
/// Waits are shortened on the final grid only if it has at most this many slots for all nodes.
constexpr int64_t MOST_SLOTS_TO_REORDER = 8000000;

// ---- What a round holds

/// Rounds of adjusting the listeners' prices. The shares are only a guide, so few suffice.
constexpr int PRICE_ROUNDS = 40;
/// Different roundings that are worth a search each.
constexpr size_t MOST_ROUNDINGS = 3;
/// The power. A higher one relieves the most crowded receivers at the price of longer routes.
constexpr double CROWDING_POWER = 3;
/// Rounds of moving flows. In the n-th, about one flow in n moves.
constexpr uint32_t ROUTING_ROUNDS = 60;
/// Every hop costs at least this part of that, for the delay and the energy that it takes.
constexpr double LEAST_PRICE = 0.3;
/// Beyond this many nodes, or flows times links, routes keep to the fewest hops.
constexpr size_t MOST_NODES_TO_BALANCE = 1000;
constexpr size_t MOST_WORK_TO_BALANCE = 2000000;
/// One in this many substitute links is drawn from all. The others share a node with the old one.
constexpr uint32_t FAR_SUBSTITUTE = 3;
/// Every listener slows every move, so past these numbers the links of one receiver share them.
constexpr size_t MOST_LISTENERS = 400;
constexpr size_t LISTENERS_PER_NODE = 4;
/// With free lengths, this many are tried, in equal ratios; fewer if the round is large.
constexpr size_t GREEDY_LENGTHS = 9;
constexpr size_t MOST_GREEDY_TRANSMISSIONS = 5000;

// ---- The race between tracks

/// Workloads retire until this many are left. Those share the work by their promise.
constexpr size_t LAST_ENTRANTS = 2;
/// However small the budget, tightening a round that the race is given may take this much.
constexpr int64_t LEAST_STEPS_FOR_A_GIVEN_ROUND = 10000000;
/// Searches on each track, and that run side by side.
constexpr size_t WORKERS = 2;
/// Steps in the first slice and at most. Short slices react sooner; long ones synchronise less.
constexpr int64_t FIRST_SLICE = 300000;
constexpr int64_t LONGEST_SLICE = 25000000;
/// A track whose score lags this far gets 1/e of the leader's work. Less drops late bloomers.
constexpr double PROMISING_LAG = 0.02;
/// The part of the leader's work that even the worst track gets, in case it catches up.
constexpr double LEAST_WORK_SHARE = 0.01;
/// A young track may yet gain much, so its lag is forgiven by this many steps for each
/// transmission, over the steps that it has had. More spreads the work over more tracks.
constexpr double OPTIMISM_STEPS = 20000;
/// Above this size, or that of the first round, a track's work falls with the square of its
/// size.
constexpr double EASY_ROUND = 48;
/// A round is also tried this many times over, up to MOST_REPEATED transmissions. More turns for
/// each link seldom pay for the wait, unless throughput comes first.
constexpr std::array<int64_t, 3> REPEATS{2, 3, 4};
constexpr std::array<int64_t, 3> REPEATS_FOR_THROUGHPUT{6, 8, 16};
constexpr size_t MOST_REPEATED = 500;
/// A sized round is repeated only if it has no more turns than this.
constexpr size_t MOST_TURNS_TO_REPEAT = 24;
/// A round is also tried in bursts, which share their guards, up to MOST_IN_BURSTS packets in all.
/// They double, up to LONGEST_BURST, while the widest guard is this part of a burst, or while that
/// improves the first round by this much.
constexpr size_t MOST_IN_BURSTS = 4000;
constexpr int64_t LONGEST_BURST = 32;
constexpr double GUARD_TO_DOUBLE_BURSTS = 0.1;
constexpr double GAIN_TO_DOUBLE_BURSTS = 0.01;
/// A repeated round starts again as a copy once the single one is this much better.
constexpr double GAIN_TO_COPY = 0.03;
/// The periods, in packets, near which a sum is sought.
constexpr std::array<int64_t, 8> SUM_PERIODS{2, 4, 6, 9, 13, 20, 30, 45};
/// Slots per packet in each worker's Packer. Finer slots waste less room, and make each move
/// slower.
constexpr std::array<int64_t, WORKERS> PARTS_FOR_TINY_ROUNDS{48, 192};
constexpr std::array<int64_t, WORKERS> PARTS_FOR_EASY_ROUNDS{24, 48};
constexpr int64_t PARTS_FOR_LARGE_ROUNDS = 24;
/// Those are halved, down to 24, while the first round has more slots than this.
constexpr int64_t SLOTS_FOR_FINE_MOVES = 2500;
constexpr int64_t PARTS_FOR_FREE_LENGTHS = 8;
constexpr size_t TINY_ROUND = 12;
/// Up to this size, one of the two workers nudges rather than displaces.
constexpr size_t NUDGED_ROUND = 24;
/// A Packer's tables have at most this many costs, of two bytes each.
constexpr int64_t MOST_COSTS = 32000000;
/// Up to this size, each transmission's length is chosen by a linear program.
constexpr size_t MOST_FREE_LENGTHS = 64;
/// The search gives up after this much work without a gain, and more with the cube of the leading
/// round's size. More finds the odd better round, and keeps the user of a small site waiting.
constexpr double STALLED_WORK = 2e8;
constexpr double STALLED_WORK_PER_CUBE = 2e6;
/// A smaller gain does not count as an improvement.
constexpr double LEAST_GAIN = 1e-4;
/// What a search usually gains over one signal at a time at the busiest listener.
constexpr double LIKELY_GAIN = 1.6;

// ---- The search on one track

/// The gain that the first attempts aim for, and the least. Each attempt reloads the whole round.
constexpr double FIRST_STEP = 0.04;
constexpr double LEAST_STEP = 0.003;
/// In a round of middling size, whatever fits at all often fits this much tighter.
constexpr double LEAST_STEP_IN_PACKETS = 0.45;
/// Tightening one round may take this part of a time limit, or these seconds. Only a round of many
/// thousand transmissions needs more, and then keeps the period of the search's grid.
constexpr double TIME_TO_TIGHTEN = 0.1;
constexpr double LEAST_SECONDS_TO_TIGHTEN = 0.5;
/// Moves per transmission for the first attempts, and their growth with each failure.
constexpr int64_t FIRST_PATIENCE = 20;
constexpr double PATIENCE_GROWTH = 1.3;
/// Patience ends at this many moves times the square of the round's size.
constexpr int64_t MOST_PATIENCE = 10;
/// With bursts of so many turns on average, a round is cut as often as it is squeezed.
constexpr size_t TURNS_OF_A_LONG_BURST = 32;
/// Rounds up to this size turn to sampling, after this many failures.
constexpr size_t SMALL_ROUND = 48;
constexpr int FAILURES_BEFORE_SAMPLING = 4;
/// Moves per transmission for each sample, doubled up to one less than this many times.
constexpr int64_t MOVES_PER_SAMPLE = 4;
constexpr uint32_t SAMPLE_DOUBLINGS = 4;
/// Samples aim between these gains. A loss on the Packer's grid may be a gain once tightened.
constexpr double LEAST_SAMPLED_GAIN = -0.02;
constexpr double MOST_SAMPLED_GAIN = 0.03;
/// One sample in this many aims anywhere down to the bound, for the lucky period far below.
constexpr uint32_t WIDE_SAMPLE = 4;
/// Most samples go on from the one before. These start from the best round, and from nothing.
constexpr uint32_t PERCENT_FROM_BEST = 8;
constexpr uint32_t PERCENT_AFRESH = 25;
/// A search follows the other only for this gain, so that they explore apart.
constexpr double GAIN_TO_FOLLOW = 0.004;
/// After each success, a sum tries to add this many packets where there is room.
constexpr size_t TRIES_TO_FILL = 32;
/// With free lengths, a sample cuts each packet to between this part of its length and all of it,
/// in this many steps over the whole range, and moves the period by up to this part.
constexpr double DEEPEST_CUT = 0.5;
constexpr int64_t LENGTH_STEPS = 16;
constexpr double PERIOD_SPREAD = 0.15;
/// A free length's sample gets this many moves per transmission; its short packets fit easily.
constexpr int64_t MOVES_PER_CUT_SAMPLE = 5;
/// An attempt aims for between these multiples of the step. A wider range meets more periods.
constexpr double LEAST_STEP_FACTOR = 0.25;
constexpr double MOST_STEP_FACTOR = 1.5;
/// One change of a sum's packets in this many keeps their number. The rest move towards the aim.
constexpr uint32_t CHANGES_PER_REPLACEMENT = 3;
/// One failure in this many is followed by an attempt a further slot shorter.
constexpr int FAILURES_PER_EXTRA_SLOT = 3;

// ---- Moves

/// Other links that each move tries, for a sum.
constexpr int SUBSTITUTES = 4;
/// A hop that still collides tries another relay after one move in this many.
constexpr int MOVES_PER_REROUTE = 4;
/// Buckets on either side of a start that cover its reach. More are read faster, but hold less.
constexpr int32_t BUCKETS_PER_REACH = 3;
/// A weight keeps at least this part in one sweep, or the search would forget where it has been.
constexpr float FASTEST_FADING = 0.5;

// ---- Shortening waits

/// Moves that may follow one forced move. More reach further, but seldom keep the delay short.
constexpr int64_t MOVES_TO_MAKE_ROOM = 150;
/// A forced transmission lands within up to this many of its lengths from where it is wanted.
constexpr uint32_t FORCED_LEEWAY = 4;
/// The search ends after this many tries without a gain for each transmission.
constexpr int64_t STALLED_TRIES = 60;
/// A link with a single turn is forced to one of this many places in the period.
constexpr uint32_t PLACES_IN_A_PERIOD = 1024;
/// A smaller part of the delay does not count as progress.
constexpr double LEAST_DELAY_SAVED = 1e-4;

// ---- Missions

/// A leg lasts until some delay has drifted by this part of a turn. An order that is kept longer
/// grows slow; in shorter legs the search has less time, and new orders cost more seams.
constexpr double DRIFT_IN_A_LEG = 0.25;
/// Likewise for a phase, whose guards grow by the drift. Shorter ones make larger files.
constexpr double DRIFT_IN_A_PHASE = 0.06;
/// However fast the nodes are, each lasts this many times what a seam may cost.
constexpr double SEAMS_IN_A_LEG = 6;
constexpr double SEAMS_IN_A_PHASE = 1;
/// After so many legs the whole planner runs again, since other routes or sizes may be better.
constexpr size_t LEGS_OF_A_PLAN = 12;
/// Or sooner, once the period is this many times what it was after the last.
constexpr double GROWTH_FOR_A_NEW_PLAN = 1.1;
/// The part of the budget that the first leg has beyond its own.
constexpr double FIRST_LEG_SHARE = 0.03;
/// Even if the budget is behind, a new order gets this much work, some 2 ms, and a new plan this.
constexpr int64_t LEAST_STEPS_FOR_A_LEG = 1000000;
constexpr int64_t LEAST_STEPS_FOR_A_PLAN = 10000000;
/// A baseline without a limit is planned for each leg, and gets this much for them all, some 2 s.
constexpr double STEPS_FOR_A_BASELINES_LEGS = 1e9;
/// An order that has become impossible is mended in a period this many times as long, with so many
/// moves for each turn. The search then takes back what it can.
constexpr std::array<double, 2> STRETCHES_TO_MEND{1.03, 1.12};
constexpr int64_t MOVES_TO_MEND = 10;
/// A relay is given up only for this gain, since its route has to run empty first.
constexpr double GAIN_TO_LEAVE_A_RELAY = 0.03;
/// A leg has room for a round this many times as long as the last.
constexpr double ROOM_FOR_A_ROUND = 1.2;
/// A leg that reaches the mission's end covers this much more, for a last round of any length.
constexpr std::chrono::minutes ROOM_AFTER_A_MISSION{10};
/// A phase's guards cover this part of a round beyond its rounds, for a seam and a longer period.
/// If that is too little, it is tried again, so many times in all.
constexpr double ROOM_IN_A_PHASE = 0.1;
constexpr int TRIES_TO_FIT_A_PHASE = 4;
/// An order is given up if its period grows this many times from one phase to the next.
constexpr double MOST_GROWTH = 1.5;
/// Or if tightening takes more steps than this for each turn. It usually takes under a thousand.
constexpr int64_t MOST_STEPS_TO_TIGHTEN_A_TURN = 20000;
/// A seam tries about so many of a round's turns as the first.
constexpr size_t MOST_FIRST_TURNS = 100;
/// Time kept back from a time limit, to check and write a mission, for each packet's time in it.
constexpr std::chrono::microseconds RESERVE_PER_TRANSMISSION{8};

} // namespace ns3::delaysched::tuning

#endif // DELAY_SCHED_TUNING_H
