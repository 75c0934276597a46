// SPDX-License-Identifier: GPL-2.0-only

#include "sim/measurement.h"

#include "deployment/modem.h"
#include "deployment/tracks.h"
#include "mac/compat.h"

#include "ns3/log.h"
#include "ns3/node-list.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/uan-net-device.h"
#include "ns3/uan-phy.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedMeasurement");

namespace
{

/// Draining may take so many frames, and so many more for each packet that arrives. A link that
/// delivers 1% needs fewer, and one whose turns collide may need thousands for each packet.
constexpr uint64_t FRAMES_TO_DRAIN = 200000;
constexpr uint64_t FRAMES_PER_ARRIVAL = 500;
/// Of the throughput over time. More show shorter gaps, and scatter more with long rounds.
constexpr int STEPS_OF_A_MISSION = 40;

/// Stops a run. It looks at each packet, since an event of its own would make the run last longer.
class Watchdog
{
  public:
    Watchdog(Time sourcesEnd, const std::atomic<bool>* stop)
        : m_sourcesEnd(std::move(sourcesEnd)),
          m_stop(stop)
    {
    }

    void operator()(SimulatedNetwork::Activity activity)
    {
        if (Simulator::Now() >= m_sourcesEnd)
        {
            m_framesSent += activity == SimulatedNetwork::Activity::SENT ? 1 : 0;
            m_arrivals += activity == SimulatedNetwork::Activity::ARRIVED ? 1 : 0;
        }
        if (m_framesSent > FRAMES_TO_DRAIN + FRAMES_PER_ARRIVAL * m_arrivals ||
            (m_stop != nullptr && *m_stop))
        {
            Simulator::Stop();
        }
    }

  private:
    Time m_sourcesEnd;
    const std::atomic<bool>* m_stop;
    uint64_t m_framesSent = 0; ///< while draining
    uint64_t m_arrivals = 0;   ///< likewise
};

/// Never runs out. BasicEnergySource's periodic event would keep a run from ending.
class EndlessEnergy : public EnergySourceBase
{
  public:
    double GetSupplyVoltage() const override
    {
        return 1;
    }

    double GetInitialEnergy() const override
    {
        return HUGE_VAL;
    }

    double GetRemainingEnergy() override
    {
        return HUGE_VAL;
    }

    double GetEnergyFraction() override
    {
        return 1;
    }

    void UpdateEnergySource() override
    {
    }
};

/// By default a modem draws the same whether it is idle or receives. Telling the model of such a
/// change would alter nothing, and take a tenth of the run's time.
void
ChangePower(AcousticModemEnergyModel* model, bool receivingIsIdle, int state)
{
    state = receivingIsIdle && state == UanPhy::RX ? UanPhy::IDLE : state;
    if (state != model->GetCurrentState())
    {
        model->ChangeState(state);
    }
}

LinkStatistics
Sum(const std::vector<LinkStatistics>& links)
{
    LinkStatistics total;
    total.link = "total";
    for (const LinkStatistics& link : links)
    {
        for (auto field : {&LinkStatistics::offered,
                           &LinkStatistics::sent,
                           &LinkStatistics::received,
                           &LinkStatistics::queued,
                           &LinkStatistics::inFlight,
                           &LinkStatistics::receivedBytes,
                           &LinkStatistics::foreignInterference,
                           &LinkStatistics::retransmissions,
                           &LinkStatistics::duplicates})
        {
            total.*field += link.*field;
        }
        for (size_t reason = 0; reason < DROP_REASONS; ++reason)
        {
            total.drops[reason] += link.drops[reason];
        }
    }
    return total;
}

double
Mean(double sum, uint64_t count)
{
    return count == 0 ? 0 : sum / static_cast<double>(count);
}

/// The least delay that 95% of the delays do not exceed.
double
Percentile95(std::vector<float> delays)
{
    if (delays.empty())
    {
        return 0;
    }
    const auto rank = delays.begin() + static_cast<ptrdiff_t>((delays.size() * 95 + 99) / 100 - 1);
    std::nth_element(delays.begin(), rank, delays.end());
    return *rank;
}

/**
 * What the score counts. Links take shared turns in rotation, so some have had one more than others
 * at any time. A demand that is within one packet of its share therefore counts as having that.
 */
std::vector<Sources::Arrived>
ArrivalsToScore(const Measurand& mac)
{
    std::vector<Sources::Arrived> demands;
    for (const Sources::Tally& tally : mac.network.GetSources().Tallies())
    {
        demands.push_back(tally.scored);
    }
    for (size_t demand = 0; demand < std::min(demands.size(), mac.shares.size()); ++demand)
    {
        const double share = mac.shares[demand];
        if (auto& [packets, bits, seconds] = demands[demand];
            packets > 0 && std::abs(packets - share) < 1)
        {
            bits *= share / packets;
            seconds *= share / packets;
            packets = share;
        }
    }
    return demands;
}

/// Fills in the rates and delays. \return the bits of payload that arrived
double
AddTallies(const Deployment& deployment, const Sources& sources, double window, RunResult& result)
{
    Sources::Tally all;
    for (const Sources::Tally& tally : sources.Tallies())
    {
        result.throughputBps += tally.countedBits / window;
        result.utilisation += tally.countedSeconds / window;
        all.due += tally.due;
        all.received += tally.received;
        all.receivedBits += tally.receivedBits;
        all.timed += tally.timed;
        all.delay += tally.delay;
        if (!deployment.flows.empty())
        {
            const Flow& flow = deployment.flows[result.flows.size()];
            result.flows.push_back({deployment.nodes[flow.from],
                                    deployment.nodes[flow.to],
                                    tally.created,
                                    tally.received,
                                    tally.countedBits / window,
                                    Mean(tally.delay, tally.timed)});
        }
    }
    result.meanDelay = Mean(all.delay, all.timed);
    result.delay95 = Percentile95(sources.Delays());
    result.deliveryRatio = Mean(static_cast<double>(all.received), all.due);
    return all.receivedBits;
}

} // namespace

void
RequireNotStopped(const std::atomic<bool>* stop)
{
    if (stop != nullptr && *stop)
    {
        throw InterruptedError("stopped before the end, so there is no result");
    }
}

Measurement::Measurement(uint32_t nodes, const RunTerms& terms)
    : m_terms(terms),
      m_previousRun(RngSeedManager::GetRun())
{
    if (NodeList::GetNNodes() > 0)
    {
        throw InputError(
            "Simulate and Compare need the simulator to themselves; call Simulator::Destroy first");
    }
    RngSeedManager::SetRun(terms.run);
    m_nodes.Create(nodes);
}

Measurement::~Measurement()
{
    Simulator::Destroy();
    for (const auto& model : m_energy)
    {
        model->Dispose();
    }
    RngSeedManager::SetRun(m_previousRun);
}

void
Measurement::AddEnergyModels(const NetDeviceContainer& devices)
{
    for (uint32_t node = 0; node < devices.GetN(); ++node)
    {
        if (const auto device = DynamicCast<UanNetDevice>(devices.Get(node)))
        {
            const auto model = m_energy.emplace_back(CreateObject<AcousticModemEnergyModel>());
            model->SetNode(device->GetNode());
            model->SetEnergySource(CreateObject<EndlessEnergy>());
            device->GetPhy()->SetEnergyModelCallback(
                MakeBoundCallback(&ChangePower,
                                  PeekPointer(model),
                                  model->GetRxPowerW() == model->GetIdlePowerW()));
        }
    }
}

double
Measurement::JoulesSpent() const
{
    double joules = 0;
    for (const auto& model : m_energy)
    {
        // The model books a state's energy only when the state ends.
        model->ChangeState(UanPhy::IDLE);
        joules += model->GetTotalEnergyConsumption();
    }
    return joules;
}

RunResult
Measurement::Run(const Measurand& mac)
{
    const RunSpan& span = m_terms.span;
    const Time end = mac.start + span.duration;
    const auto& [rates, score] = mac.windows;
    SimulatedNetwork& network = mac.network;
    Sources& sources = network.GetSources();
    if (!span.warmUp.IsZero())
    {
        sources.TimeFrom(mac.start + span.warmUp);
    }
    sources.Count({{mac.start + rates.from, mac.start + rates.until},
                   {mac.start + score.from, mac.start + score.until}});
    if (IsMission(mac.deployment))
    {
        sources.CountInSteps({mac.start, end}, STEPS_OF_A_MISSION);
    }
    sources.SetBatch(m_terms.batch);
    AddEnergyModels(network.Devices());
    network.OnActivity(Watchdog(end, m_terms.stop));
    NS_LOG_INFO("run " << m_terms.run << " lasts " << span.duration.As(Time::S));
    Simulator::Run();
    RequireNotStopped(m_terms.stop);
    RunResult result;
    result.modem = network.GetModem();
    result.bitRate = BitRateOf(mac.deployment, result.modem).ToDouble();
    result.buffer = m_terms.buffers.perNode;
    result.seconds = span.duration.GetSeconds();
    result.warmUp = span.warmUp.GetSeconds();
    if (m_terms.traffic.kind != Traffic::Kind::SATURATED)
    {
        result.offeredLoad = m_terms.traffic.load;
    }
    result.links = network.Statistics();
    result.total = Sum(result.links);
    m_terms.scoring.Score(ArrivalsToScore(mac), score.Seconds(), result);
    for (const double bits : sources.BitsInSteps())
    {
        result.throughputOverTime.push_back(bits * STEPS_OF_A_MISSION / result.seconds);
    }
    if (const double bits = AddTallies(mac.deployment, sources, rates.Seconds(), result);
        bits > 0 && !m_energy.empty())
    {
        result.joulesPerBit = JoulesSpent() / bits;
    }
    return result;
}

} // namespace ns3::delaysched
