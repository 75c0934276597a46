// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/losses.h"

#include "core/stated-limits.h"
#include "deployment/links.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// A turn for so many frames has a byte more than the least, which a slower modem may need.
constexpr uint32_t FRAMES_OF_SLACK = 6;

/// The times of bare acknowledgements, in a deployment that has a packet.
class AckSizes
{
  public:
    explicit AckSizes(const Deployment& deployment)
        : m_shortest(deployment.shortestPacket.value_or(deployment.packet.value())),
          m_leastFrames(!deployment.modem && deployment.shortestPacket ? FRAMES_OF_SLACK : 0)
    {
        m_site.reliable = true;
        m_site.overhead = deployment.overhead;
        m_site.exactBitRate = deployment.exactBitRate;
        // Without a modem, the bit rate follows the lengths. It is never much less than this one.
        m_modem = deployment.modem ? *deployment.modem : ModemFor(m_site, m_shortest);
        for (const LinkDetail& detail : deployment.linkDetails)
        {
            m_shortest = std::min(m_shortest, detail.packet.value_or(m_shortest));
        }
    }

    Duration ShortestPacket() const
    {
        return m_shortest;
    }

    /// The longest that is still much shorter than any packet.
    Duration ShortTurn() const
    {
        return m_site.overhead + (m_shortest - m_site.overhead) / 2 / TICK * TICK;
    }

    bool FitsAShortTurn() const
    {
        return AirTime(0) <= ShortTurn();
    }

    Duration AirTime(uint32_t frames) const
    {
        return AckAirTime(m_site, m_modem, std::max(frames, m_leastFrames));
    }

  private:
    Deployment m_site;
    Modem m_modem{};
    Duration m_shortest;
    uint32_t m_leastFrames;
};

} // namespace

double
DeliveryOf(const Deployment& deployment, const Link& pair)
{
    return deployment.deliveries.empty() ? deployment.delivery
                                         : deployment.deliveries[pair.sender][pair.receiver];
}

bool
IsLossy(const Deployment& deployment)
{
    for (uint32_t sender = 0; sender < deployment.deliveries.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < deployment.deliveries.size(); ++receiver)
        {
            if (sender != receiver && DeliveryOf(deployment, {sender, receiver}) < 1)
            {
                return true;
            }
        }
    }
    return deployment.deliveries.empty() && deployment.delivery < 1;
}

bool
CountsArrivals(const Deployment& deployment)
{
    return deployment.reliable || IsLossy(deployment);
}

Deployment
WithoutLosses(Deployment deployment)
{
    deployment.delivery = 1;
    deployment.deliveries.clear();
    deployment.lossSpell.reset();
    deployment.reliable = false;
    deployment.retries.reset();
    return deployment;
}

bool
IsAcknowledged(const Deployment& deployment, uint32_t link)
{
    return deployment.reliable && !IsMulticast(deployment, link);
}

std::optional<Duration>
AckTime(const Deployment& deployment, uint32_t frames)
{
    if (!deployment.reliable || !deployment.packet)
    {
        return std::nullopt;
    }
    const AckSizes sizes(deployment);
    if (!sizes.FitsAShortTurn())
    {
        return std::nullopt;
    }
    return std::min(sizes.ShortTurn(), sizes.AirTime(std::min(frames, MOST_FRAMES_PER_ACK)));
}

uint32_t
FramesPerAck(const Deployment& deployment)
{
    if (!deployment.packet)
    {
        return MOST_FRAMES_PER_ACK;
    }
    const AckSizes sizes(deployment);
    const Duration turn = sizes.FitsAShortTurn() ? sizes.ShortTurn() : sizes.ShortestPacket();
    uint32_t frames = MOST_FRAMES_PER_ACK;
    while (frames > 1 && sizes.AirTime(frames) > turn)
    {
        --frames;
    }
    return frames;
}

bool
IsAckTurn(const Deployment& deployment, Duration length)
{
    return length < deployment.packet && length <= AckTime(deployment);
}

void
CheckLosses(const Deployment& deployment)
{
    const auto requireFraction = [](double value, const auto& place) {
        if (!(value >= 0 && value <= 1))
        {
            throw InputError("delivery: " + place() + Figures(value) +
                             " is not a fraction from 0 to 1");
        }
    };
    requireFraction(deployment.delivery, [] { return std::string(); });
    const auto& table = deployment.deliveries;
    const auto full = [&](const auto& row) { return row.size() == deployment.nodes.size(); };
    if (!table.empty() && !(full(table) && std::all_of(table.begin(), table.end(), full)))
    {
        throw InputError("delivery: the matrix needs one row and one column per node");
    }
    for (uint32_t sender = 0; sender < table.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < table.size(); ++receiver)
        {
            requireFraction(table[sender][receiver], [&] {
                return LinkName(deployment, {sender, receiver}) + ": ";
            });
        }
    }
    if (deployment.lossSpell && deployment.lossSpell->count() <= 0)
    {
        throw InputError("loss_spell: must be longer than zero");
    }
    if (deployment.retries && !deployment.reliable)
    {
        throw InputError("retries: only reliable links resend; set reliable too");
    }
}

} // namespace ns3::delaysched
