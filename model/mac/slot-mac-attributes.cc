// SPDX-License-Identifier: GPL-2.0-only
//
// SlotMac's attributes and trace sources.

#include "mac/link-layer.h"

#include "ns3/boolean.h"
#include "ns3/delay-sched-mac.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

namespace ns3::delaysched
{

TypeId
SlotMac::GetTypeId()
{
    static const TypeId type =
        TypeId("ns3::delaysched::SlotMac")
            .SetParent<UanMac>()
            .SetGroupName("DelaySched")
            .AddConstructor<SlotMac>()
            .AddAttribute("QueueLimit",
                          "The most packets that wait for one link.",
                          UintegerValue(100),
                          MakeUintegerAccessor(&SlotMac::m_queueLimit),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("BufferLimit",
                          "The most packets that wait in the node, over all its links.",
                          UintegerValue(UINT32_MAX),
                          MakeUintegerAccessor(&SlotMac::m_bufferLimit),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("ClockOffset",
                          "How late every transmission starts; negative for early.",
                          TimeValue(),
                          MakeTimeAccessor(&SlotMac::m_clockOffset),
                          MakeTimeChecker())
            .AddAttribute(
                "ClockDrift",
                "How much later transmissions start as time passes, in parts per million.",
                DoubleValue(0),
                MakeDoubleAccessor(&SlotMac::m_clockDriftPpm),
                MakeDoubleChecker<double>(-1e5, 1e5))
            .AddAttribute("ClockJitter",
                          "Each transmission starts up to this early or late, uniformly.",
                          TimeValue(),
                          MakeTimeAccessor(&SlotMac::m_clockJitter),
                          MakeTimeChecker(Time()))
            .AddAttribute("Reliable",
                          "Whether packets for one neighbour are acknowledged and resent. The "
                          "helper takes it from the plan.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&SlotMac::SetReliable, &SlotMac::IsReliable),
                          MakeBooleanChecker())
            .AddAttribute("Retries",
                          "The most times that a packet is resent. The greatest value stands for "
                          "the plan's, or else for no limit.",
                          UintegerValue(UINT32_MAX),
                          MakeUintegerAccessor(&SlotMac::SetRetries, &SlotMac::GetRetries),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("InOrder",
                          "Whether a packet on a reliable link waits at the receiver for those "
                          "that left the sender before it.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&SlotMac::SetInOrder, &SlotMac::IsInOrder),
                          MakeBooleanChecker())
            .AddTraceSource("Enqueue",
                            "A packet was handed over, whether or not it is then accepted.",
                            MakeTraceSourceAccessor(&SlotMac::m_enqueueTrace),
                            "ns3::delaysched::SlotMac::PacketCallback")
            .AddTraceSource("Tx",
                            "A packet went on the air; to the broadcast address, if for several.",
                            MakeTraceSourceAccessor(&SlotMac::m_txTrace),
                            "ns3::delaysched::SlotMac::PacketCallback")
            .AddTraceSource("TxTo",
                            "As Tx, but once for each receiver.",
                            MakeTraceSourceAccessor(&SlotMac::m_txToTrace),
                            "ns3::delaysched::SlotMac::PacketCallback")
            .AddTraceSource("Rx",
                            "A packet for this node arrived from the neighbour.",
                            MakeTraceSourceAccessor(&SlotMac::m_rxTrace),
                            "ns3::delaysched::SlotMac::PacketCallback")
            .AddTraceSource("Resend",
                            "A packet went on the air again. Tx tells of it too.",
                            MakeTraceSourceAccessor(&SlotMac::m_resendTrace),
                            "ns3::delaysched::SlotMac::PacketCallback")
            .AddTraceSource("Duplicate",
                            "A packet arrived again, and was not passed up.",
                            MakeTraceSourceAccessor(&SlotMac::m_duplicateTrace),
                            "ns3::delaysched::SlotMac::PacketCallback")
            .AddTraceSource("Drop",
                            "A packet of this node was refused, or lost on the air.",
                            MakeTraceSourceAccessor(&SlotMac::m_dropTrace),
                            "ns3::delaysched::SlotMac::DropCallback")
            .AddTraceSource("Sniffer",
                            "A frame, with its header, was sent by or received for this node.",
                            MakeTraceSourceAccessor(&SlotMac::m_snifferTrace),
                            "ns3::Packet::TracedCallback");
    return type;
}

void
SlotMac::SetReliable(bool reliable)
{
    if (reliable != IsReliable() && (m_observer != nullptr || m_hasTurns))
    {
        throw InputError("Reliable changes the header, and so cannot change once the MAC has its "
                         "timetable; call DelaySchedHelper::SetReliable before planning");
    }
    m_linkLayer->settings.reliable = reliable;
}

bool
SlotMac::IsReliable() const
{
    return m_linkLayer->settings.reliable;
}

void
SlotMac::SetRetries(uint32_t retries)
{
    if (retries != UINT32_MAX && m_observer != nullptr && !IsReliable())
    {
        throw InputError("Retries: only reliable links resend; call DelaySchedHelper::SetReliable "
                         "before planning");
    }
    m_linkLayer->settings.retries = retries;
}

uint32_t
SlotMac::GetRetries() const
{
    return m_linkLayer->settings.retries;
}

void
SlotMac::SetInOrder(bool inOrder)
{
    m_linkLayer->settings.inOrder = inOrder;
}

bool
SlotMac::IsInOrder() const
{
    return m_linkLayer->settings.inOrder;
}

} // namespace ns3::delaysched
