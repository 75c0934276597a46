// SPDX-License-Identifier: GPL-2.0-only

#include "medium/link-losses.h"

#include "deployment/losses.h"
#include "medium/draws.h"

namespace ns3::delaysched
{

void
LinkLosses::Follow(const Deployment& deployment)
{
    m_nodes = deployment.nodes.size();
    m_spell = deployment.lossSpell;
    m_pairs.resize(IsLossy(deployment) ? m_nodes * m_nodes : 0);
    for (size_t index = 0; index < m_pairs.size(); ++index)
    {
        m_pairs[index].delivery = DeliveryOf(
            deployment,
            {static_cast<uint32_t>(index / m_nodes), static_cast<uint32_t>(index % m_nodes)});
    }
}

bool
LinkLosses::Loses(const Link& pair, double seconds, bool overheard)
{
    if (!Any())
    {
        return false;
    }
    const uint64_t index = pair.sender * m_nodes + pair.receiver;
    Pair& state = m_pairs[index];
    if (m_spell && state.delivery > 0)
    {
        return InSpell(index, seconds);
    }
    const uint64_t frame = overheard ? ~state.overheard++ : state.addressed++;
    return Draws(m_key, Draws::Of::LOSS, {index, frame}).Fraction() >= state.delivery;
}

/**
 * Gilbert's chain of two states is the same as drawing the state afresh at the events of a Poisson
 * process, one per spell times delivery. Each stretch of that length has its own random numbers,
 * so the latest event is found in a few steps however short the spells are.
 */
bool
LinkLosses::InSpell(uint64_t index, double seconds) const
{
    const double delivery = m_pairs[index].delivery;
    const double meanGap = std::max(ToSeconds(*m_spell) * delivery, ToSeconds(Duration(1)));
    const double now = std::fmod(seconds / meanGap, 0x1p63);
    double until = now - std::floor(now);
    for (auto stretch = static_cast<uint64_t>(now);; --stretch, until = 1)
    {
        Draws draws(m_key, Draws::Of::SPELL, {index, stretch});
        std::optional<bool> lost;
        double event = draws.Exponential();
        while (event <= until)
        {
            lost = draws.Fraction() >= delivery;
            event += draws.Exponential();
        }
        if (lost)
        {
            return *lost;
        }
    }
}

} // namespace ns3::delaysched
