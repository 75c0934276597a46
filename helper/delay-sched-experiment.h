// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_EXPERIMENT_H
#define DELAY_SCHED_EXPERIMENT_H

#include "ns3/delay-sched-helper.h"

namespace ns3::delaysched
{

// Each of these functions runs whole simulations, and ends with Simulator::Destroy. Do not call
// them while a simulation of your own is set up. All throw Error on bad input.

/// How a simulation runs.
struct SimulationOptions
{
    /// Sources send for this many slots of the delay-aware grid; the run then drains. The default
    /// is whole periods of each schedule, lasting about 2000 packets.
    std::optional<int64_t> slots;
    Traffic traffic;          ///< what the sources send
    Duration clockOffset{};   ///< each node's clock is off by up to this, drawn once
    double clockDriftPpm = 0; ///< and drifts by up to this, drawn once
    Duration clockJitter{};   ///< each transmission is off by up to this
    uint64_t run = 1;         ///< ns-3's run number
    std::string pcapPrefix;   ///< if not empty, Simulate writes pcap files
    std::string asciiFile;    ///< if not empty, Simulate writes an ASCII trace
};

/// What is compared.
struct ComparisonOptions
{
    std::vector<MacKind> macs{MacKind::DELAY_AWARE, MacKind::FRAMED, MacKind::TDMA}; ///< the rows
    uint32_t burst = 9;           ///< of the framed MAC
    SolveOptions solve;           ///< the delay-aware and the framed solver each get these limits
    SimulationOptions simulation; ///< the same for all MACs
};

/// \return what the plan achieves in ns-3, labelled as delay-aware
RunResult Simulate(const Plan& plan, const SimulationOptions& options = {});

/**
 * \return one result per MAC, all on the same nodes, PHY and packets. With saturated traffic,
 * ALOHA and CW get the Poisson load at which they deliver most.
 */
std::vector<RunResult> Compare(const Deployment& deployment, const ComparisonOptions& options = {});

} // namespace ns3::delaysched

#endif // DELAY_SCHED_EXPERIMENT_H
