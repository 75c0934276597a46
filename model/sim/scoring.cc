// SPDX-License-Identifier: GPL-2.0-only

#include "sim/scoring.h"

#include "deployment/modem.h"
#include "plan/forecast.h"

namespace ns3::delaysched
{

namespace
{

std::optional<double>
JainIndexOf(const std::vector<double>& rates, const std::vector<double>& weights)
{
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (size_t demand = 0; demand < rates.size(); ++demand)
    {
        if (weights[demand] > 0)
        {
            const double share = rates[demand] / weights[demand];
            ++count;
            sum += share;
            squares += share * share;
        }
    }
    return sum > 0 ? std::optional(std::min(1.0, sum * sum / (count * squares))) : std::nullopt;
}

} // namespace

Scoring::Scoring(const Deployment& site,
                 Duration packet,
                 Objective objective,
                 const std::vector<Rational>& weights)
    : m_objective(objective),
      m_overhead(ToSeconds(site.overhead))
{
    SolveOptions options;
    options.weights = weights;
    m_weights = WeightsThatCount(site, DemandWeights(site, options));
    if (site.shortestPacket)
    {
        return;
    }
    // Bits are counted, and not packets, since a given schedule may have packets of its own.
    const Modem modem = ModemFor(site, packet);
    const PacketCredit credit(site, objective, packet);
    const Duration common = site.packet.value_or(packet);
    for (uint32_t demand = 0; demand < m_weights.size(); ++demand)
    {
        const Duration length =
            site.flows.empty() ? OwnPacketOf(site, demand).value_or(common) : common;
        const uint32_t bytes = std::max(1U, PayloadFor(site, modem, length));
        m_secondsPerBit.push_back(ToSeconds(credit.Of(length)) / (8.0 * bytes));
    }
}

void
Scoring::Score(const std::vector<Sources::Arrived>& demands,
               double seconds,
               RunResult& result) const
{
    std::vector<double> rates;
    std::vector<double> throughputs;
    for (size_t demand = 0; demand < m_weights.size(); ++demand)
    {
        const Sources::Arrived& arrived = demands.at(demand);
        const double credited = m_secondsPerBit.empty()
                                    ? arrived.seconds - arrived.packets * m_overhead
                                    : arrived.bits * m_secondsPerBit[demand];
        rates.push_back(credited / seconds);
        throughputs.push_back(arrived.bits / seconds);
    }
    result.objective = m_objective;
    result.simulatedScore = ObjectiveOf(m_objective, rates, m_weights);
    result.jainIndex = JainIndexOf(throughputs, m_weights);
}

} // namespace ns3::delaysched
