// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RADIO_DEVICE_H
#define DELAY_SCHED_RADIO_DEVICE_H

#include "medium/device-services.h"

#include "ns3/delay-sched-mac.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-phy.h"

namespace ns3::delaysched
{

/// A SlotMac on a SpectrumChannel.
class RadioDevice : public NetDevice, public StackHooks
{
  public:
    static TypeId GetTypeId();
    RadioDevice(const Ptr<SlotMac>& mac,
                const Ptr<SpectrumPhy>& phy,
                const Ptr<SpectrumChannel>& channel,
                uint16_t mtu);

    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override;
    bool SetMtu(uint16_t mtu) override;

    void SetAddress(Address address) override
    {
        m_mac->SetAddress(Mac8Address::ConvertFrom(address));
    }

    Address GetAddress() const override
    {
        return AddressForStack(m_node, m_mac->GetAddress());
    }

    void SetIfIndex(uint32_t index) override
    {
        m_index = index;
    }

    uint32_t GetIfIndex() const override
    {
        return m_index;
    }

    void SetNode(Ptr<Node> node) override
    {
        m_node = node;
    }

    Ptr<Node> GetNode() const override
    {
        return m_node;
    }

    Ptr<Channel> GetChannel() const override
    {
        return m_channel;
    }

    uint16_t GetMtu() const override
    {
        onUse();
        return m_mtu;
    }

    bool IsLinkUp() const override
    {
        return true;
    }

    void AddLinkChangeCallback(Callback<void> /*callback*/) override
    {
        onNewInterface();
    }

    bool IsBroadcast() const override
    {
        return true;
    }

    Address GetBroadcast() const override
    {
        return AddressForStack(m_node, m_mac->GetBroadcast());
    }

    bool IsMulticast() const override
    {
        return true;
    }

    Address GetMulticast(Ipv4Address /*group*/) const override
    {
        return GetBroadcast();
    }

    Address GetMulticast(Ipv6Address /*group*/) const override
    {
        return GetBroadcast();
    }

    bool IsBridge() const override
    {
        return false;
    }

    bool IsPointToPoint() const override
    {
        return false;
    }

    bool NeedsArp() const override
    {
        return true;
    }

    bool SupportsSendFrom() const override
    {
        return false;
    }

    bool SendFrom(Ptr<Packet> /*packet*/,
                  const Address& /*source*/,
                  const Address& /*destination*/,
                  uint16_t /*protocol*/) override
    {
        return false;
    }

    void SetReceiveCallback(ReceiveCallback callback) override
    {
        m_receive = callback;
    }

    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override
    {
        m_sniff = callback;
    }

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    void ForwardUp(Ptr<Packet> packet, uint16_t protocol, const Mac8Address& sender);

    Ptr<SlotMac> m_mac;
    Ptr<SpectrumPhy> m_phy;
    Ptr<SpectrumChannel> m_channel;
    Ptr<Node> m_node;
    uint32_t m_index = 0;
    uint16_t m_mtu;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_sniff;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RADIO_DEVICE_H
