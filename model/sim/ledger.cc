// SPDX-License-Identifier: GPL-2.0-only

#include "sim/ledger.h"

#include "mac/address-table.h"
#include "mac/ticks.h"

#include "ns3/log.h"

#include <algorithm>
#include <set>
#include <utility>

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
Ledger::Rerouted(const Link& pair, uint32_t receiver)
{
    --AccountOf(pair).statistics.offered;
    Offered({pair.sender, receiver});
}

void
Ledger::Numbered(const Link& pair, const Ptr<const Packet>& packet, uint64_t number)
{
    AccountOf(pair).kept[number] = {packet};
}

uint64_t
Ledger::Follow(const Link& pair)
{
    std::optional<Time> patience;
    if (m_paths->MayDrop())
    {
        patience = ToTime(2 * m_paths->Between(pair.sender, pair.receiver).delay + TICK);
    }
    return m_paths->GetTransceivers().Await(pair, patience);
}

void
Ledger::Sent(const Link& pair, const Ptr<const Packet>& packet, std::optional<uint64_t> number)
{
    Account& account = AccountOf(pair);
    ++account.statistics.sent;
    if (pair.receiver >= FIRST_STRANGER)
    {
        // A script has given the MAC a timetable of its own, with a node that we cannot watch.
        return;
    }
    const uint64_t serial = Follow(pair);
    if (!number)
    {
        account.flights.push_back({packet, serial});
        return;
    }
    const auto kept = account.kept.find(*number);
    if (kept == account.kept.end() || std::exchange(kept->second.sent, true))
    {
        ++account.statistics.retransmissions;
    }
    if (kept != account.kept.end())
    {
        kept->second.serial = serial;
        account.numbers[serial] = *number;
    }
}

void
Ledger::SentAck(const Link& pair)
{
    if (pair.receiver < FIRST_STRANGER)
    {
        Follow(pair);
    }
}

void
Ledger::GivenUp(const Link& pair, uint64_t number, DropReason reason)
{
    std::map<uint64_t, Kept>& kept = AccountOf(pair).kept;
    const auto found = kept.find(number);
    if (found == kept.end())
    {
        return;
    }
    found->second.givenUp = reason;
    if (!found->second.serial)
    {
        m_onLoss(pair, kept.extract(found).mapped().packet, reason);
    }
}

bool
Ledger::Awaits(const Link& pair, uint64_t number) const
{
    const auto found = m_accounts.find({pair.sender, pair.receiver});
    return found != m_accounts.end() && found->second.kept.count(number) > 0;
}

void
Ledger::Duplicate(const Link& pair)
{
    if (pair.sender < FIRST_STRANGER)
    {
        ++AccountOf(pair).statistics.duplicates;
    }
}

bool
Ledger::Received(const Link& pair, const Packet& packet, std::optional<uint64_t> number)
{
    const auto found = m_accounts.find({pair.sender, pair.receiver});
    if (found == m_accounts.end() ||
        !(number ? found->second.kept.erase(*number) > 0 : Land(found->second, packet.GetUid())))
    {
        return false;
    }
    ++found->second.statistics.received;
    found->second.statistics.receivedBytes += packet.GetSize();
    return true;
}

/// \return whether a packet without a number was under way
bool
Ledger::Land(Account& account, uint64_t uid)
{
    std::deque<Flight>& flights = account.flights;
    std::vector<Loss>& losses = account.latestLosses;
    const auto flight = std::find_if(flights.begin(), flights.end(), [&](const Flight& each) {
        return each.packet->GetUid() == uid;
    });
    if (flight != flights.end())
    {
        flights.erase(flight);
        return true;
    }
    // A channel or a MAC of the user's may take longer than we could know.
    const auto loss = std::find_if(losses.begin(), losses.end(), [&](const Loss& each) {
        return each.uid == uid;
    });
    if (loss == losses.end())
    {
        return false;
    }
    NS_LOG_INFO("packet " << uid << " has arrived after all");
    --account.statistics.drops.at(static_cast<size_t>(loss->reason));
    account.statistics.foreignInterference -= loss->foreign ? 1 : 0;
    losses.erase(loss);
    return true;
}

void
Ledger::Settle(const Transceivers::Outcome& outcome)
{
    const auto account = m_accounts.find({outcome.pair.sender, outcome.pair.receiver});
    if (account == m_accounts.end())
    {
        return;
    }
    auto& [statistics, flights, losses, kept, numbers] = account->second;
    if (const auto number = numbers.extract(outcome.serial))
    {
        if (const auto found = kept.find(number.mapped());
            found != kept.end() && found->second.serial == outcome.serial)
        {
            found->second.serial.reset();
            if (const std::optional<DropReason> reason = found->second.givenUp)
            {
                GivenUp(outcome.pair, number.mapped(), *reason);
            }
        }
        return;
    }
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
            statistics.inFlight = found->second.flights.size() + found->second.kept.size();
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
        if (account.statistics.offered > 0)
        {
            add({pair.first, pair.second});
        }
    }
    return all;
}

} // namespace ns3::delaysched
