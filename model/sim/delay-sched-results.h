// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RESULTS_H
#define DELAY_SCHED_RESULTS_H

#include "ns3/delay-sched-drops.h"
#include "ns3/delay-sched-plan.h"

#include <array>

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

/// The packets from one node to another. Always, offered = received + queued + inFlight + Lost().
struct LinkStatistics
{
    std::string link;           ///< "A->B"
    uint64_t offered = 0;       ///< handed to the device; a broadcast counts once per neighbour
    uint64_t sent = 0;          ///< put on the air
    uint64_t received = 0;      ///< passed up by the receiver
    uint64_t queued = 0;        ///< still waiting
    uint64_t inFlight = 0;      ///< sent, and not yet due
    uint64_t receivedBytes = 0; ///< without the MAC's header
    std::array<uint64_t, DROP_REASONS> drops{}; ///< by DropReason
    /// Of those lost to interference: how many a signal from outside this network disturbed.
    uint64_t foreignInterference = 0;
    uint64_t retransmissions = 0; ///< times that a packet was put on the air again
    uint64_t duplicates = 0;      ///< copies that arrived of packets already received

    /**
     * \param reason why they were lost
     * \return the packets lost for this reason
     */
    uint64_t Lost(DropReason reason) const;
    /// \return the packets lost for any reason
    uint64_t Lost() const;
};

/// What one flow got from end to end.
struct FlowStatistics
{
    std::string from;         ///< the source's name
    std::string to;           ///< the destination's name
    uint64_t created = 0;     ///< packets
    uint64_t received = 0;    ///< packets
    double throughputBps = 0; ///< payload
    double meanDelay = 0;     ///< seconds from creation to arrival; 0 if none was measured
};

/// The MACs that can be compared.
enum class MacKind
{
    DELAY_AWARE,   ///< the best periodic schedule
    FRAMED,        ///< bursts and guard intervals
    TDMA,          ///< framed, with a burst of 1
    ALOHA,         ///< ns-3's UanMacAloha
    CW,            ///< ns-3's UanMacCw
    GREEDY,        ///< list scheduling that knows the delays
    SLOTTED_ALOHA, ///< ns-3's UanMacAloha, handed its packets at the starts of slots
    GIVEN,         ///< a schedule of the user's
    CUSTOM,        ///< a UanMac of the user's
    NODE_TDMA      ///< each node in turn sends to anyone
};

/**
 * \param mac a kind of row
 * \return the name as on the command line, such as "delay-aware"
 */
const char* ToString(MacKind mac);

/// What a MAC does with one Poisson load.
struct LoadPoint
{
    double load = 0;          ///< time on air offered per unit of time
    double meanDelay = 0;     ///< seconds from creation to arrival; 0 if none was measured
    double deliveryRatio = 0; ///< the fraction that arrived
    bool steady = false;      ///< the queues had settled
};

/// One simulation. Rates count packets that left their source while the sources were on.
struct RunResult
{
    MacKind mac = MacKind::DELAY_AWARE; ///< which MAC ran
    std::optional<Plan> plan;           ///< its schedule and prediction; none for a contention MAC
    Modem modem{};                      ///< the simulated modem
    double seconds = 0;                 ///< how long the sources were on
    std::optional<double> offeredLoad;  ///< none if the sources were saturated
    double utilisation = 0;             ///< delivered time on air per unit of time, over all links
    double throughputBps = 0;           ///< payload that reached its destination
    double meanDelay = 0; ///< seconds from creation to arrival; 0 if none was measured
    /// What the timetable promises for meanDelay: under a Poisson load that it carries, and for
    /// saturated sources without flows or resends.
    std::optional<double> predictedDelay;
    std::optional<double> joulesPerBit; ///< of all acoustic modems, per delivered bit of payload
    LinkStatistics total;               ///< the sum over the links
    std::vector<LinkStatistics> links;  ///< in the deployment's order
    std::vector<FlowStatistics> flows;  ///< in the deployment's order
    std::string typeName{};             ///< of a custom MAC's TypeId
    double bitRate = 0;                 ///< the modem's, without rounding
    uint32_t buffer = 0;                ///< packets that could wait in each node
    double delay95 = 0;                 ///< seconds; the 95th percentile of the delays
    double deliveryRatio = 0; ///< of the packets created, the fraction that reached its destination
    double warmUp = 0;        ///< the first seconds of the run, which no rate or delay counts
    /// Whether the queues had settled. None if saturated traffic was asked for.
    std::optional<bool> steady{};
    /// With a schedule, unless saturated: the load, split as in this run, that fills a flow's
    /// turns.
    std::optional<double> capacity{};
    std::optional<double>
        contentionSlot{};             ///< seconds; what the trials chose for CW or slotted ALOHA
    std::optional<LoadPoint> light{}; ///< at the light load that all rows of a comparison share
    std::vector<LoadPoint> curve{};   ///< at rising loads, if ComparisonOptions asked for it
    std::optional<double> predictedThroughputBps{}; ///< what the plan promises for throughputBps
    Objective objective = Objective::MAX_MIN; ///< by which the run is scored; DELAY as MAX_MIN
    /// The objective, from what arrived, in the units of Plan::score. It counts whole periods.
    double simulatedScore = 0;
    /// Over the demands' throughputs, each divided by its weight. None if nothing arrived.
    std::optional<double> jainIndex{};
    /// On tracks: throughputBps in equal steps of time, from when the sources start until they
    /// stop.
    std::vector<double> throughputOverTime{};
};

/**
 * \param run a row of a comparison
 * \return the row's name: that of its MacKind, or of a custom MAC's TypeId
 */
std::string NameOf(const RunResult& run);

/**
 * \param run a row of a comparison
 * \param runs all its rows
 * \return the delay-aware row's simulated score over this one's. None for that row itself, under a
 * load, or if this one's is 0.
 */
std::optional<double> GainOver(const RunResult& run, const std::vector<RunResult>& runs);

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RESULTS_H
