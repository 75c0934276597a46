// SPDX-License-Identifier: GPL-2.0-only

#include "medium/acoustic-device.h"

#include "mac/compat.h"
#include "medium/monitored-fragments.h"
#include "medium/transducer.h"

#include "ns3/log.h"
#include "ns3/node.h"

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedAcousticDevice");

namespace
{

/// Leads whoever looks for a UanNetDevice on another device to the modem's PHY.
class ModemSignpost : public UanNetDevice
{
  protected:
    /// The base class needs a MAC and a channel.
    void DoInitialize() override
    {
    }
};

} // namespace

bool
AcousticDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    HideFromReassembly(*packet, protocol);
    return UanNetDevice::Send(packet, destination, protocol);
}

Address
AcousticDevice::GetAddress() const
{
    return AddressForStack(GetNode(), UanNetDevice::GetAddress());
}

Address
AcousticDevice::GetBroadcast() const
{
    return AddressForStack(GetNode(), UanNetDevice::GetBroadcast());
}

void
AcousticDevice::NotifyRxEndOk()
{
    LeaveReceiveState();
}

void
AcousticDevice::NotifyRxEndError()
{
    LeaveReceiveState();
}

void
AcousticDevice::NotifyTxStart(Time /*duration*/)
{
    if (const auto transducer = DynamicCast<ModemTransducer>(GetTransducer()))
    {
        transducer->RestoreSentFrame();
    }
}

/// A sleep of no duration is the only public way to tell the energy model that the PHY is idle.
void
AcousticDevice::LeaveReceiveState()
{
    if (const Ptr<UanPhy> phy = GetPhy(); ENERGY_STICKS_IN_RX && phy->IsStateCcaBusy())
    {
        phy->SetSleepMode(true);
        phy->SetSleepMode(false);
    }
}

void
AcousticDevice::DoInitialize()
{
    onStart();
    // When the battery is empty, AcousticModemEnergyModel asks the node's first device for the
    // modem. This waits for the run, so that a script's Config paths find the PHY only once.
    if (const Ptr<NetDevice> first = GetNode()->GetDevice(0); !first->GetObject<UanNetDevice>())
    {
        NS_LOG_INFO("node " << GetNode()->GetId() << " has another device before its modem");
        const auto signpost = CreateObject<ModemSignpost>();
        signpost->SetPhy(GetPhy());
        GetPhy()->SetDevice(this);
        first->AggregateObject(signpost);
    }
    UanNetDevice::DoInitialize();
}

} // namespace ns3::delaysched
