// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ROUTER_H
#define DELAY_SCHED_ROUTER_H

#include "mac/address-table.h"

#include "ns3/header.h"
#include "ns3/packet.h"

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

namespace ns3::delaysched
{

/// A RouteHeader follows. Not one of IEEE's numbers for experiments, since scripts use those.
constexpr uint16_t ROUTED_PROTOCOL = 0xde1a;

/// Takes a packet over several hops.
class RouteHeader : public Header
{
  public:
    static constexpr uint32_t BYTES = 4;

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& out) const override;

    uint8_t source = 0;
    uint8_t destination = 0;
    uint16_t protocol = 0; ///< of what follows
};

/// The header of a packet of this protocol, if it has one.
std::optional<RouteHeader> RouteHeaderOf(const Packet& packet, uint16_t protocol);

/// One node's part of a plan's routes.
struct NodeRoutes
{
    std::set<Station> ownDestinations{}; ///< of the flows that start here
    /// For each destination, the next hops, with the packets per period that go through each.
    std::map<Station, std::map<Station, double>> nextHops{};

    bool operator==(const NodeRoutes& other) const
    {
        return ownDestinations == other.ownDestinations && nextHops == other.nextHops;
    }
};

/// Chooses the next hop of packets with a RouteHeader.
class Router
{
  public:
    /// Where the new routes do not pass this node, the old ones stay for packets under way.
    void Follow(const NodeRoutes& routes);
    void Forget();

    bool HasFlowTo(Station destination) const
    {
        return m_ownDestinations.count(destination) > 0;
    }

    /// Splits the packets as the plan does. Without a route, it is the destination itself.
    Station NextHopTo(Station destination);
    /// The same among the neighbours that are usable, if there is any.
    std::optional<Station> NextHopAmong(Station destination,
                                        const std::function<bool(Station)>& isUsable);

  private:
    struct Branch
    {
        Station neighbour;
        double share;
        double packets = 0; ///< so far
    };

    std::set<Station> m_ownDestinations;
    std::map<Station, std::vector<Branch>> m_branches; ///< by destination
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ROUTER_H
