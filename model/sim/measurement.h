// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_MEASUREMENT_H
#define DELAY_SCHED_MEASUREMENT_H

#include "sim/buffers.h"
#include "sim/network.h"
#include "sim/run-length.h"
#include "sim/scoring.h"

#include "ns3/acoustic-modem-energy-model.h"
#include "ns3/delay-sched-results.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

namespace ns3::delaysched
{

/// The terms of a run, whichever MAC makes it.
struct RunTerms
{
    Traffic traffic;
    RunSpan span;
    Buffers buffers;
    uint64_t run; ///< ns-3's run number
    Scoring scoring;
    /// The true sea is drawn within this, in place of the deployment's uncertainty.
    std::optional<Uncertainty> actual{};
    uint32_t batch = 1; ///< under a load, packets are created this many at a time
    const std::atomic<bool>* stop = nullptr;
    bool predictsDelay = true; ///< which takes time
};

/// \throws InterruptedError if the flag, which may be null, is true
void RequireNotStopped(const std::atomic<bool>* stop);

/// A MAC on the nodes of a Measurement, with its sources started.
struct Measurand
{
    const Deployment& deployment;
    SimulatedNetwork& network;
    Time start;      ///< of the sources
    Windows windows; ///< from then on
    /// Where a period carries fractions of packets: those of each saturated demand that the score's
    /// window should hold.
    std::vector<double> shares{};
};

/// The harness of every MAC: one simulation, from fresh nodes to Simulator::Destroy.
class Measurement
{
  public:
    Measurement(uint32_t nodes, const RunTerms& terms);
    ~Measurement();
    Measurement(const Measurement&) = delete;
    Measurement& operator=(const Measurement&) = delete;

    const NodeContainer& Nodes() const
    {
        return m_nodes;
    }

    /// Attaches ns-3's energy model to each acoustic device, runs, and sums up.
    /// \throws InterruptedError
    RunResult Run(const Measurand& mac);

  private:
    void AddEnergyModels(const NetDeviceContainer& devices);
    double JoulesSpent() const;

    const RunTerms& m_terms;
    uint64_t m_previousRun;
    NodeContainer m_nodes;
    std::vector<Ptr<AcousticModemEnergyModel>> m_energy;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_MEASUREMENT_H
