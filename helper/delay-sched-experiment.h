// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EXPERIMENT_H
#define DELAY_SCHED_EXPERIMENT_H

#include "ns3/delay-sched-helper.h"
#include "ns3/object-factory.h"

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

// Each of these functions runs whole simulations, and ends with Simulator::Destroy. Do not call
// them while a simulation of your own is set up. All throw Error on bad input.

/// How a simulation runs.
struct SimulationOptions
{
    /// Sources send for this many slots of the delay-aware grid; the run then drains. It counts
    /// packets if there is no grid, or if the grid was chosen, has over ten slots in a packet, and
    /// this is no whole number of its periods. Without it or `seconds`, a run is long enough to
    /// measure whole periods in the steady state.
    std::optional<int64_t> slots;
    Traffic traffic;          ///< what the sources send
    Duration clockOffset{};   ///< each node's clock is off by up to this, drawn once
    double clockDriftPpm = 0; ///< and drifts by up to this, drawn once
    Duration clockJitter{};   ///< each transmission is off by up to this
    uint64_t run = 1;         ///< ns-3's run number; 1 leaves it to --RngRun
    std::string pcapPrefix;   ///< if not empty, Simulate writes pcap files
    std::string asciiFile;    ///< if not empty, Simulate writes an ASCII trace
    /// How long the sources send, in place of `slots`. On tracks, Compare plans a mission of this
    /// length, and Simulate runs the whole mission without it.
    std::optional<double> seconds{};
    /// Packets that may wait in a node, under every MAC. The default is SlotMac's, if the script
    /// set one, or else 100 for each link of the busiest node and more for long bursts.
    std::optional<uint32_t> buffer{};
    /// The run's true sea is drawn within this, in place of the deployment's uncertainty.
    std::optional<Uncertainty> actual{};
    uint32_t batch = 1; ///< under a load, packets are created this many at a time
    /// Once it is true, the run ends at once and throws InterruptedError.
    const std::atomic<bool>* stop = nullptr;
};

/// What is compared.
struct ComparisonOptions
{
    std::vector<MacKind> macs{MacKind::DELAY_AWARE, MacKind::FRAMED, MacKind::TDMA}; ///< the rows
    uint32_t burst = 9;           ///< of the framed MAC
    SolveOptions solve;           ///< the delay-aware and the framed solver each get these limits
    SimulationOptions simulation; ///< the same for all MACs
    /// UanMacs of your own. Each fills the next MacKind::CUSTOM in `macs`, or else adds a row.
    std::vector<ObjectFactory> customMacs{};
    /// Schedules of your own. Each fills the next MacKind::GIVEN in `macs`, or else adds a row.
    std::vector<Plan> givenPlans{};
    bool lightLoad = true;   ///< with saturated traffic, also run all rows at one light load
    bool loadCurves = false; ///< also run each row at rising loads, for the report
};

/**
 * Sets the rows by name.
 * \param options whose rows are replaced
 * \param names those of MacKind, such as "greedy", or the TypeIds of UanMacs
 */
void SelectMacs(ComparisonOptions& options, const std::vector<std::string>& names);

/**
 * \param plan the schedule and its deployment
 * \param options the traffic, and how long it runs
 * \return what the plan achieves in ns-3, labelled by the plan's kind and scored by its objective.
 * A given schedule on a grid of slots counts as delay-aware.
 */
RunResult Simulate(const Plan& plan, const SimulationOptions& options = {});

/**
 * The planners are told of a simulated load and its batches, unless the options name their own.
 * \param deployment the nodes, and what they want to send
 * \param options the rows, and how they are planned and run
 * \return one result per MAC, all on the same nodes, PHY and packets. With saturated traffic,
 * the contention MACs get the Poisson load at which they score most.
 */
std::vector<RunResult> Compare(const Deployment& deployment, const ComparisonOptions& options = {});

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EXPERIMENT_H
