// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ACOUSTIC_DEVICE_H
#define DELAY_SCHED_ACOUSTIC_DEVICE_H

#include "medium/device-services.h"

#include "ns3/uan-net-device.h"
#include "ns3/uan-phy.h"

namespace ns3::delaysched
{

/// Mends faults of the stock device. It keeps that TypeId, which the energy helper demands.
class AcousticDevice : public UanNetDevice, public UanPhyListener, public StackHooks
{
  public:
    /// The base class reads an uninitialised member.
    bool IsLinkUp() const override
    {
        return true;
    }

    uint16_t GetMtu() const override
    {
        onUse();
        return UanNetDevice::GetMtu();
    }

    void AddLinkChangeCallback(Callback<void> callback) override
    {
        onNewInterface();
        UanNetDevice::AddLinkChangeCallback(callback);
    }

    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override;
    Address GetAddress() const override;
    Address GetBroadcast() const override;

    void NotifyRxEndOk() override;
    void NotifyRxEndError() override;
    void NotifyTxStart(Time duration) override;

    void NotifyRxStart() override
    {
    }

    void NotifyCcaStart() override
    {
    }

    void NotifyCcaEnd() override
    {
    }

    void NotifyTxEnd() override
    {
    }

  protected:
    void DoInitialize() override;

  private:
    void LeaveReceiveState();
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ACOUSTIC_DEVICE_H
