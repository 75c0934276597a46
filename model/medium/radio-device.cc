// SPDX-License-Identifier: GPL-2.0-only

#include "medium/radio-device.h"

#include "medium/monitored-fragments.h"

#include "ns3/log.h"
#include "ns3/pointer.h"

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedRadioDevice");
NS_OBJECT_ENSURE_REGISTERED(RadioDevice);

TypeId
RadioDevice::GetTypeId()
{
    static const TypeId type = TypeId("ns3::delaysched::RadioDevice")
                                   .SetParent<NetDevice>()
                                   .SetGroupName("DelaySched")
                                   .AddAttribute("Mac",
                                                 "The MAC.",
                                                 TypeId::ATTR_GET,
                                                 PointerValue(),
                                                 MakePointerAccessor(&RadioDevice::m_mac),
                                                 MakePointerChecker<SlotMac>())
                                   .AddAttribute("Phy",
                                                 "The PHY.",
                                                 TypeId::ATTR_GET,
                                                 PointerValue(),
                                                 MakePointerAccessor(&RadioDevice::m_phy),
                                                 MakePointerChecker<SpectrumPhy>());
    return type;
}

RadioDevice::RadioDevice(const Ptr<SlotMac>& mac,
                         const Ptr<SpectrumPhy>& phy,
                         const Ptr<SpectrumChannel>& channel,
                         uint16_t mtu)
    : m_mac(mac),
      m_phy(phy),
      m_channel(channel),
      m_mtu(mtu)
{
    mac->SetForwardUpCb(MakeCallback(&RadioDevice::ForwardUp, this));
}

bool
RadioDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    NS_LOG_FUNCTION(this << packet << destination << protocol);
    HideFromReassembly(*packet, protocol);
    // A packet socket's address keeps the bytes but not the type.
    std::array<uint8_t, Address::MAX_SIZE> bytes{};
    destination.CopyTo(bytes.data());
    return m_mac->Enqueue(packet, protocol, Mac8Address(bytes[0]));
}

bool
RadioDevice::SetMtu(uint16_t mtu)
{
    m_mtu = mtu;
    return true;
}

void
RadioDevice::ForwardUp(Ptr<Packet> packet, uint16_t protocol, const Mac8Address& sender)
{
    if (!m_sniff.IsNull())
    {
        m_sniff(this, packet, protocol, sender, GetAddress(), PACKET_HOST);
    }
    m_receive(this, packet, protocol, sender);
}

void
RadioDevice::DoInitialize()
{
    onStart();
    NetDevice::DoInitialize();
}

void
RadioDevice::DoDispose()
{
    m_mac->Dispose();
    m_phy->Dispose();
    m_phy = nullptr;
    m_channel = nullptr;
    m_node = nullptr;
    m_receive.Nullify();
    m_sniff.Nullify();
    NetDevice::DoDispose();
}

} // namespace ns3::delaysched
