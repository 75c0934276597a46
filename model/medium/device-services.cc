// SPDX-License-Identifier: GPL-2.0-only

#include "medium/device-services.h"

#include "medium/monitored-fragments.h"

#include "ns3/log.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/pointer.h"
#include "ns3/queue-size.h"
#include "ns3/uinteger.h"

#include <array>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedDeviceQueue");

namespace
{

/// By name, since the type's module need not be linked.
std::optional<TypeId>
TypeIfLinked(const std::string& name)
{
    TypeId type;
    return TypeId::LookupByNameFailSafe(name, &type) ? std::optional(type) : std::nullopt;
}

bool
NodeRuns(const Ptr<Node>& node, const std::optional<TypeId>& type)
{
    return node && type && node->GetObject<Object>(*type);
}

void
LogStop(const NetDevice& device)
{
    NS_LOG_LOGIC("node " << device.GetNode()->GetId() << " stops its queue");
}

/// The MAC's queues, as the traffic control layer and FlowMonitor see them.
class SlotDeviceQueue : public NetDeviceQueue
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type =
            TypeId("ns3::delaysched::SlotDeviceQueue")
                .SetParent<NetDeviceQueue>()
                .SetGroupName("DelaySched")
                .AddConstructor<SlotDeviceQueue>()
                .AddAttribute("MaxSize",
                              "Sets both limits of the MAC. Bytes count in packets of the MTU.",
                              TypeId::ATTR_GET | TypeId::ATTR_SET,
                              QueueSizeValue(QueueSize(PACKETS, UINT32_MAX)),
                              MakeQueueSizeAccessor(&SlotDeviceQueue::SetMaxSize,
                                                    &SlotDeviceQueue::GetMaxSize),
                              MakeQueueSizeChecker())
                .AddTraceSource("Drop",
                                "A packet of this device was refused, or lost on the air.",
                                MakeTraceSourceAccessor(&SlotDeviceQueue::m_dropTrace),
                                "ns3::Packet::TracedCallback");
        return type;
    }

    void Serve(NetDevice* device, SlotMac* mac)
    {
        m_owner = device;
        m_mac = mac;
    }

    QueueSize GetMaxSize() const
    {
        UintegerValue limit;
        m_mac->GetAttribute("BufferLimit", limit);
        return {PACKETS, static_cast<uint32_t>(limit.Get())};
    }

    void SetMaxSize(QueueSize size)
    {
        const uint32_t unit =
            size.GetUnit() == PACKETS ? 1 : std::max<uint16_t>(m_owner->GetMtu(), 1);
        const uint32_t packets = std::max(size.GetValue() / unit, 1U);
        // A ConfigStore file writes back what it has read.
        if (packets != GetMaxSize().GetValue())
        {
            m_mac->SetAttribute("BufferLimit", UintegerValue(packets));
            m_mac->SetAttribute("QueueLimit", UintegerValue(packets));
        }
    }

    void SetWakeCallback(WakeCallback wake) override
    {
        m_hasQueueDisc = !wake.IsNull();
        NetDeviceQueue::SetWakeCallback(wake);
    }

    void OnBacklog(int64_t bytes)
    {
        static const auto trafficControl = TypeIfLinked("ns3::TrafficControlLayer");
        // Without a queue disc, the layer above would discard, unseen, all that comes while we are
        // stopped, and for every neighbour. The MAC drops more wisely.
        if (m_mac->IsFull() && (m_hasQueueDisc || !NodeRuns(m_owner->GetNode(), trafficControl)))
        {
            LogStop(*m_owner);
            Stop();
        }
        if (bytes > 0)
        {
            NotifyQueuedBytes(bytes);
            return;
        }
        NotifyTransmittedBytes(-bytes);
        if (!m_mac->IsFull())
        {
            // A queue disc pauses after 64 packets, and only waking from a stop runs it again.
            if (m_hasQueueDisc)
            {
                Stop();
            }
            Wake();
        }
    }

    void OnDrop(Ptr<const Packet> packet, Mac8Address /*neighbour*/, DropReason /*reason*/)
    {
        if (const Ptr<const Packet> report = ReportOfLoss(packet))
        {
            m_dropTrace(report);
        }
    }

  private:
    bool m_hasQueueDisc = false;
    NetDevice* m_owner = nullptr;
    SlotMac* m_mac = nullptr;
    TracedCallback<Ptr<const Packet>> m_dropTrace;
};

/// Yields null for the stock UanNetDevice, whose TypeId our acoustic device must share.
class TxQueueAccessor : public AttributeAccessor
{
  public:
    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        const auto* device = dynamic_cast<const Object*>(object);
        auto* pointer = dynamic_cast<PointerValue*>(&value);
        if (device == nullptr || pointer == nullptr)
        {
            return false;
        }
        const auto queues = device->GetObject<NetDeviceQueueInterface>();
        pointer->SetObject(queues ? queues->GetTxQueue(0) : nullptr);
        return true;
    }

    bool Set(ObjectBase* /*object*/, const AttributeValue& /*value*/) const override
    {
        return false;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return false;
    }
};

} // namespace

void
AddFlowControl(const Ptr<NetDevice>& device, const Ptr<SlotMac>& mac)
{
    TypeId type = device->GetInstanceTypeId();
    if (TypeId::AttributeInformation known; !type.LookupAttributeByName("TxQueue", &known))
    {
        type.AddAttribute("TxQueue",
                          "The queue of a device with a SlotMac.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          Create<TxQueueAccessor>(),
                          MakePointerChecker<NetDeviceQueue>());
    }
    const auto queues = CreateObjectWithAttributes<NetDeviceQueueInterface>(
        "TxQueuesType",
        TypeIdValue(SlotDeviceQueue::GetTypeId()));
    device->AggregateObject(queues);
    const auto queue = DynamicCast<SlotDeviceQueue>(queues->GetTxQueue(0));
    queue->Serve(PeekPointer(device), PeekPointer(mac));
    mac->SetBacklogCallback([queue](int64_t bytes) { queue->OnBacklog(bytes); });
    mac->TraceConnectWithoutContext("Drop",
                                    MakeCallback(&SlotDeviceQueue::OnDrop, PeekPointer(queue)));
}

Address
AddressForStack(const Ptr<Node>& node, const Address& address)
{
    static const auto aodv = TypeIfLinked("ns3::aodv::RoutingProtocol");
    if (!NodeRuns(node, aodv))
    {
        return address;
    }
    std::array<uint8_t, Address::MAX_SIZE> bytes{};
    address.CopyTo(bytes.data());
    Mac48Address wide;
    wide.CopyFrom(bytes.data());
    return wide;
}

} // namespace ns3::delaysched
