// SPDX-License-Identifier: GPL-2.0-only

#include "sim/ledger.h"

#include "mac/address-table.h"
#include "mac/ticks.h"

#include "ns3/log.h"

#include <algorithm>
#include <set>

namespace ns3::delaysched
{

NS_LOG_COMPONENT_DEFINE("DelaySchedLedger");

namespace
{

/// Losses of one pair that a late arrival can still undo. More takes memory, and time per arrival.
constexpr size_t REMEMBERED_LOSSES = 32;

} // namespace

Ledger::Ledger(std::shared_ptr<LivePaths> paths, LossCallback onLoss)
    : m_paths(std::move(paths)),
      m_onLoss(std::move(onLoss))
{
    m_paths->GetTransceivers().OnOutcome([this](const auto& outcome) { Settle(outcome); });
}

void
Ledger::Offered(const Link& pair)
{
    ++AccountOf(pair).statistics.offered;
}

void
Ledger::Dropped(const Link& pair, DropReason reason)
{
    ++AccountOf(pair).statistics.drops.at(static_cast<size_t>(reason));
}

void
Ledger::Sent(const Link& pair, const Ptr<const Packet>& packet)
{
    Account& account = AccountOf(pair);
    ++account.statistics.sent;
    if (pair.receiver >= FIRST_STRANGER)
    {
        // A script has given the MAC a timetable of its own, with a node that we cannot watch.
        return;
    }
    std::optional<Time> patience;
    if (m_paths->MayDrop())
    {
        patience = ToTime(2 * m_paths->Between(pair.sender, pair.receiver).delay + TICK);
    }
    account.flights.push_back({packet, m_paths->GetTransceivers().Await(pair, patience)});
}

bool
Ledger::Received(const Link& pair, const Packet& packet)
{
    const auto found = m_accounts.find({pair.sender, pair.receiver});
    if (found == m_accounts.end())
    {
        return false;
    }
    auto& [statistics, flights, losses] = found->second;
    const uint64_t uid = packet.GetUid();
    const auto flight = std::find_if(flights.begin(), flights.end(), [&](const Flight& each) {
        return each.packet->GetUid() == uid;
    });
    if (flight != flights.end())
    {
        flights.erase(flight);
    }
    else
    {
        // A channel or a MAC of the user's may take longer than we could know.
        const auto loss = std::find_if(losses.begin(), losses.end(), [&](const Loss& each) {
            return each.uid == uid;
        });
        if (loss == losses.end())
        {
            return false;
        }
        NS_LOG_INFO("packet " << uid << " has arrived after all");
        --statistics.drops.at(static_cast<size_t>(loss->reason));
        statistics.foreignInterference -= loss->foreign ? 1 : 0;
        losses.erase(loss);
    }
    ++statistics.received;
    statistics.receivedBytes += packet.GetSize();
    return true;
}

void
Ledger::Settle(const Transceivers::Outcome& outcome)
{
    auto& [statistics, flights, losses] = AccountOf(outcome.pair);
    const auto flight = std::find_if(flights.begin(), flights.end(), [&](const Flight& each) {
        return each.serial == outcome.serial;
    });
    if (flight == flights.end())
    {
        return;
    }
    const Ptr<const Packet> packet = flight->packet;
    flights.erase(flight);
    NS_LOG_LOGIC("packet " << packet->GetUid() << " is lost: " << ToString(outcome.reason));
    const bool foreign = outcome.foreign && outcome.reason == DropReason::INTERFERENCE;
    statistics.foreignInterference += foreign ? 1 : 0;
    if (losses.size() == REMEMBERED_LOSSES)
    {
        losses.erase(losses.begin());
    }
    losses.push_back({packet->GetUid(), outcome.reason, foreign});
    m_onLoss(outcome.pair, packet, outcome.reason);
}

std::vector<LinkStatistics>
Ledger::Statistics(const std::function<size_t(const Link&)>& queueLength) const
{
    const Deployment& deployment = m_paths->GetDeployment();
    std::set<std::pair<uint32_t, uint32_t>> listed;
    std::vector<LinkStatistics> all;
    const auto add = [&](const Link& pair) {
        if (!listed.emplace(pair.sender, pair.receiver).second)
        {
            return;
        }
        LinkStatistics& statistics = all.emplace_back();
        if (const auto found = m_accounts.find({pair.sender, pair.receiver});
            found != m_accounts.end())
        {
            statistics = found->second.statistics;
            statistics.inFlight = found->second.flights.size();
        }
        statistics.link = pair.receiver < FIRST_STRANGER
                              ? LinkName(deployment, pair)
                              : deployment.nodes[pair.sender] + "->address " +
                                    std::to_string(pair.receiver - FIRST_STRANGER);
        statistics.queued = queueLength(pair);
    };
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        for (const uint32_t receiver : ReceiversOf(deployment, link))
        {
            add({deployment.links[link].sender, receiver});
        }
    }
    for (const auto& [pair, account] : m_accounts)
    {
        add({pair.first, pair.second});
    }
    return all;
}

} // namespace ns3::delaysched
