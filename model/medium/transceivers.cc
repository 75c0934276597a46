// SPDX-License-Identifier: GPL-2.0-only

#include "medium/transceivers.h"

#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedTransceivers");

void
Transceivers::Arrival::Overlap(const Signal& signal)
{
    (signal.foreign ? foreignOverlap : ownOverlap) += signal.power;
}

/// It is to blame if it outweighs the noise, can take the lock, or breaks the threshold.
bool
Transceivers::Arrival::DisturbedBy(double overlap) const
{
    const auto [noise, threshold] = sensitivity;
    return overlap >= noise * std::min(1.0, threshold) || power <= threshold * (noise + overlap);
}

DropReason
Transceivers::Arrival::Reason() const
{
    if (spoilt)
    {
        return DropReason::PHY_ERROR;
    }
    if (decoded && tooClose)
    {
        return DropReason::TURNAROUND;
    }
    if (power <= sensitivity.threshold * sensitivity.noise)
    {
        return DropReason::OUT_OF_RANGE;
    }
    if (off)
    {
        return DropReason::PHY_OFF;
    }
    if (halfDuplex)
    {
        return DropReason::HALF_DUPLEX;
    }
    if (DisturbedBy(ownOverlap + foreignOverlap))
    {
        return DropReason::INTERFERENCE;
    }
    return touchesSending ? DropReason::HALF_DUPLEX : DropReason::PHY_ERROR;
}

Transceivers::Transceivers(const NodeContainer& nodes)
    : m_modems(nodes.GetN()),
      m_isOff([](uint32_t) { return false; })
{
    static uint32_t networks = 0;
    m_network = ++networks;
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        m_modems[node].context = nodes.Get(node)->GetId();
    }
}

FrameTag
Transceivers::NotifySending(uint32_t node, Packet& frame, const Time& duration)
{
    // Only SlotMac tags its frames. A tag that has been on the air is that of an earlier hop.
    FrameTag tag;
    if (!frame.PeekPacketTag(tag) || tag.serial != 0)
    {
        tag = FrameTag();
        tag.AddAddresseesOf(frame);
    }
    tag.network = m_network;
    // The remainder names the sender.
    tag.serial = ++m_serials * m_modems.size() + node;
    frame.ReplacePacketTag(tag);

    const Time now = Simulator::Now();
    Modem& modem = m_modems[node];
    modem.latestSerial = tag.serial;
    modem.latestDuration = duration;
    modem.sendingUntil = Max(modem.sendingUntil, now + duration);
    for (Arrival& arrival : modem.arrivals)
    {
        arrival.halfDuplex = arrival.halfDuplex || now < arrival.until;
        arrival.touchesSending = arrival.touchesSending || now == arrival.until;
        arrival.tooClose = arrival.tooClose || now < arrival.until + m_turnaround;
    }
    return tag;
}

uint64_t
Transceivers::SerialOf(const Packet& frame) const
{
    FrameTag tag;
    return frame.PeekPacketTag(tag) && tag.network == m_network ? tag.serial : 0;
}

Link
Transceivers::PairOf(uint64_t serial, uint32_t receiver) const
{
    return {static_cast<uint32_t>(serial % m_modems.size()), receiver};
}

bool
Transceivers::Spoils(uint32_t node, const Packet& frame)
{
    const uint64_t serial = m_losses.Any() ? SerialOf(frame) : 0;
    if (serial == 0)
    {
        return false;
    }
    Arrival* arrival = Find(node, serial);
    const bool spoilt =
        m_losses.Loses(PairOf(serial, node), Simulator::Now().GetSeconds(), arrival == nullptr);
    if (arrival != nullptr)
    {
        arrival->spoilt = spoilt;
    }
    return spoilt;
}

uint64_t
Transceivers::Await(const Link& pair, const std::optional<Time>& patience)
{
    const Modem& sender = m_modems[pair.sender];
    m_modems[pair.receiver].awaited[sender.latestSerial] = pair.sender;
    if (patience)
    {
        Simulator::Schedule(sender.latestDuration + *patience,
                            &Transceivers::GiveUp,
                            this,
                            pair.receiver,
                            sender.latestSerial);
    }
    return sender.latestSerial;
}

void
Transceivers::GiveUp(uint32_t node, uint64_t serial)
{
    if (const auto awaited = m_modems[node].awaited.extract(serial))
    {
        m_report({{awaited.mapped(), node}, serial, DropReason::OUT_OF_RANGE, false});
    }
}

void
Transceivers::NotifySignal(uint32_t node,
                           uint64_t serial,
                           const Time& duration,
                           double power,
                           const std::function<Sensitivity()>& sensitivity)
{
    const Time now = Simulator::Now();
    Modem& modem = m_modems[node];
    const Signal signal{now + duration, power, serial == 0};
    std::vector<Signal>& signals = modem.signals;
    signals.erase(std::remove_if(signals.begin(),
                                 signals.end(),
                                 [&](const Signal& each) { return each.until < now; }),
                  signals.end());
    for (Arrival& arrival : modem.arrivals)
    {
        if (now <= arrival.until)
        {
            arrival.Overlap(signal);
        }
    }
    if (const auto awaited = modem.awaited.extract(serial))
    {
        Arrival arrival{awaited.mapped(), serial, signal.until, power, sensitivity()};
        for (const Signal& other : signals)
        {
            arrival.Overlap(other);
        }
        arrival.off = m_isOff(node);
        if (modem.latestSerial != 0)
        {
            arrival.halfDuplex = now < modem.sendingUntil;
            arrival.touchesSending = now == modem.sendingUntil;
            arrival.tooClose = now < modem.sendingUntil + m_turnaround;
        }
        // A loss is the sender's to report, and is certain once the PHY has had its say.
        Simulator::ScheduleWithContext(m_modems[arrival.sender].context,
                                       duration + NanoSeconds(1),
                                       &Transceivers::Close,
                                       this,
                                       node,
                                       serial);
        modem.arrivals.push_back(std::move(arrival));
    }
    if (m_heard && serial != 0)
    {
        m_heard(PairOf(serial, node), power, [&] {
            const auto [noise, threshold] = sensitivity();
            return noise * std::min(1.0, threshold);
        });
    }
    if (power > 0)
    {
        signals.push_back(signal);
    }
}

Transceivers::Arrival*
Transceivers::Find(uint32_t node, uint64_t serial)
{
    std::vector<Arrival>& arrivals = m_modems[node].arrivals;
    const auto found = std::find_if(arrivals.begin(), arrivals.end(), [&](const Arrival& each) {
        return each.serial == serial;
    });
    return found == arrivals.end() ? nullptr : &*found;
}

void
Transceivers::Admit(uint32_t node, const Packet& frame, bool maySend, std::function<void()> handUp)
{
    Arrival* arrival = m_turnaround.IsZero() ? nullptr : Find(node, SerialOf(frame));
    if (arrival == nullptr)
    {
        handUp();
        return;
    }
    arrival->decoded = true;
    if (arrival->tooClose)
    {
        return;
    }
    m_modems[node].readyToSend = Simulator::Now() + m_turnaround;
    if (maySend)
    {
        arrival->held = std::move(handUp);
        Simulator::Schedule(m_turnaround, &Transceivers::Release, this, node, arrival->serial);
    }
    else
    {
        handUp();
    }
}

Time
Transceivers::ReadyToSend(uint32_t node) const
{
    return m_modems[node].readyToSend;
}

void
Transceivers::Release(uint32_t node, uint64_t serial)
{
    Arrival& arrival = *Find(node, serial);
    const std::function<void()> handUp = std::exchange(arrival.held, nullptr);
    Simulator::ScheduleWithContext(m_modems[arrival.sender].context,
                                   NanoSeconds(1),
                                   &Transceivers::Close,
                                   this,
                                   node,
                                   serial);
    if (!arrival.tooClose)
    {
        handUp();
    }
}

void
Transceivers::Close(uint32_t node, uint64_t serial)
{
    Arrival* arrival = Find(node, serial);
    if (arrival == nullptr || arrival->held)
    {
        return;
    }
    arrival->off = arrival->off || m_isOff(node);
    const Outcome outcome{{arrival->sender, node},
                          serial,
                          arrival->Reason(),
                          arrival->foreignOverlap > 0 &&
                              (arrival->DisturbedBy(arrival->foreignOverlap) ||
                               !arrival->DisturbedBy(arrival->ownOverlap))};
    NS_LOG_LOGIC("transmission " << serial << " is over at node " << node << ": power "
                                 << arrival->power << ", noise " << arrival->sensitivity.noise
                                 << ", own overlap " << arrival->ownOverlap << ", foreign "
                                 << arrival->foreignOverlap);
    std::vector<Arrival>& arrivals = m_modems[node].arrivals;
    arrivals.erase(arrivals.begin() + (arrival - arrivals.data()));
    m_report(outcome);
}

} // namespace ns3::delaysched
