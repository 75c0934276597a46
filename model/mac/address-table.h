// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ADDRESS_TABLE_H
#define DELAY_SCHED_ADDRESS_TABLE_H

#include "mac/slot-header.h"

#include <algorithm>
#include <functional>
#include <vector>

namespace ns3::delaysched
{

/// A node's index in its network, or FIRST_STRANGER plus an address that none of them has.
using Station = uint32_t;
constexpr Station FIRST_STRANGER = 256;

/// The addresses of one network's nodes. Timetables name stations, so an address may change.
struct AddressTable
{
    uint32_t network = 0;
    std::vector<uint8_t> addresses{};
    std::function<void(Station)> onChange{};

    Station StationOf(const Mac8Address& address) const
    {
        const uint8_t number = IndexOf(address);
        const auto found = std::find(addresses.begin(), addresses.end(), number);
        return found == addresses.end() ? FIRST_STRANGER + number
                                        : static_cast<Station>(found - addresses.begin());
    }

    Mac8Address AddressOf(Station station) const
    {
        return {station < FIRST_STRANGER ? addresses.at(station)
                                         : static_cast<uint8_t>(station - FIRST_STRANGER)};
    }

    /// The one station's address, or else the broadcast address.
    Mac8Address AddressOf(const std::vector<Station>& stations) const
    {
        return stations.size() > 1 ? Mac8Address::GetBroadcast() : AddressOf(stations.at(0));
    }
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ADDRESS_TABLE_H
