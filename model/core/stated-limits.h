// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_STATED_LIMITS_H
#define DELAY_SCHED_STATED_LIMITS_H

#include "ns3/delay-sched-types.h"

#include <cstddef>

namespace ns3::delaysched
{

// Every limit here is listed in doc/limits.md.
constexpr size_t MAX_NODES = 5000;
/// With a file of paths or deliveries, in which every pair takes memory.
constexpr size_t MAX_TABLE_NODES = 1000;
constexpr size_t MAX_LINKS = 10000;
constexpr size_t MAX_FLOWS = 2500;
constexpr size_t MAX_SIMULATED_NODES = 254;
constexpr size_t MAX_FILE_BYTES = size_t{64} << 20;
constexpr int64_t MAX_OFFSET = 100000;
constexpr int64_t MAX_PACKET_SLOTS = 1000;
constexpr int64_t MAX_COLLIDING_OFFSETS = 200000000;
constexpr int64_t MAX_COLLIDING_PAIRS = 25000000;
constexpr int64_t MAX_SCHEDULE_CELLS = 50000000;
constexpr int64_t MAX_SOLVED_PERIOD = 1000000;
constexpr size_t MAX_REGION_LINKS = 64;
constexpr int64_t MAX_TRANSMISSIONS = 5000000;
constexpr int64_t MAX_WEIGHT = 1000000000;
constexpr uint32_t MAX_BURST = 10000;
constexpr int64_t MAX_SECONDS = 10000;
constexpr int64_t MAX_PERIOD_SECONDS = 2000000;
constexpr int64_t MAX_PERIOD_PICOS = MAX_PERIOD_SECONDS * std::pico::den;
constexpr int64_t MAX_MISSION_SECONDS = 1000000;
constexpr size_t MAX_MISSION_NODES = 254;
constexpr size_t MAX_TRACK_POINTS = 1000000;
/// The checker follows each of them.
constexpr int64_t MAX_MISSION_TRANSMISSIONS = 20000000;
/// No node is faster than one part in this many of the signals' speed: 50 m/s in water.
constexpr int64_t SIGNAL_OVER_TOP_SPEED = 30;

/// ns-3's default time resolution; slots and packets are whole multiples of it.
constexpr Duration TICK{1000};
constexpr Duration MIN_PACKET = 100 * TICK;
/// One tick because ns-3 rounds two arrival times, and one because simultaneous events collide.
constexpr Duration PHY_MARGIN = 2 * TICK;

template <typename Count, typename Limit>
void
RequireAtMost(Count count, Limit limit, const char* what)
{
    if (static_cast<uint64_t>(count) > static_cast<uint64_t>(limit))
    {
        throw LimitError(std::string("too many ") + what + ": " + std::to_string(count) +
                         ", the limit is " + std::to_string(limit));
    }
}

struct Deployment;

/// \throws LimitError if the nodes outnumber the addresses
void RequireSimulable(const Deployment& deployment);

/// Runs the action, and puts the place before the message of any error.
template <typename Action>
auto
At(const std::string& place, const Action& action)
{
    try
    {
        return action();
    }
    catch (const InputError& error)
    {
        throw InputError(place + ": " + error.what());
    }
    catch (const LimitError& error)
    {
        throw LimitError(place + ": " + error.what());
    }
}

} // namespace ns3::delaysched

#endif // DELAY_SCHED_STATED_LIMITS_H
