// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/contacts.h"

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "deployment/uncertainty.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Halvings that find the reach to a part in 10^12 of the farthest that a signal may travel.
constexpr int HALVINGS_OF_THE_REACH = 40;
/// Keeps a contact's ends inside the reach, however positions and times are rounded.
constexpr double WITHIN_REACH = 1 - 1e-6;
/// No round of any mission starts or ends later.
constexpr Duration END_OF_ALL_ROUNDS =
    std::chrono::seconds(MAX_MISSION_SECONDS + 2 * MAX_PERIOD_SECONDS);

/// The most metres over which a packet is received.
double
ReachOf(const Deployment& deployment)
{
    const auto reaches = [&](double metres) {
        return Decodable(deployment, PathOver(deployment, metres));
    };
    double near = 0;
    double far = SpeedOf(deployment) * MAX_SECONDS;
    if (deployment.interference.model == Interference::Model::RANGE)
    {
        far = std::min(far, deployment.interference.range);
    }
    if (reaches(far))
    {
        return far;
    }
    for (int halving = 0; halving < HALVINGS_OF_THE_REACH; ++halving)
    {
        const double middle = (near + far) / 2;
        (reaches(middle) ? near : far) = middle;
    }
    return near;
}

/// The part of the leg in which the two are no farther apart than this.
std::optional<TimeSpan>
PartWithin(const RelativeLeg& leg, double metres)
{
    const bool beginsWithin = Distance(leg.from, {}) <= metres;
    const bool endsWithin = Distance(leg.to, {}) <= metres;
    if (beginsWithin && endsWithin)
    {
        return leg.span;
    }
    const Position way = Plus(leg.to, -1, leg.from);
    const double square = InnerProduct(way, way);
    const double nearestAt = square > 0 ? -InnerProduct(leg.from, way) / square : 0;
    const double nearest = Distance(Plus(leg.from, nearestAt, way), {});
    if (square == 0 || nearest > metres)
    {
        return std::nullopt;
    }
    const double half = std::sqrt((metres * metres - nearest * nearest) / square);
    const auto timeAt = [&](double part) {
        const double picos = static_cast<double>((leg.span.until - leg.span.from).count());
        return leg.span.from + Duration(std::llround(std::clamp(part, 0.0, 1.0) * picos));
    };
    const TimeSpan part{beginsWithin ? leg.span.from : timeAt(nearestAt - half),
                        endsWithin ? leg.span.until : timeAt(nearestAt + half)};
    return part.from < part.until ? std::optional(part) : std::nullopt;
}

std::optional<TimeSpan>
ContactAt(const std::vector<TimeSpan>& contacts, Duration time)
{
    const auto lasting =
        std::partition_point(contacts.begin(), contacts.end(), [&](const TimeSpan& contact) {
            return contact.until < time;
        });
    return lasting != contacts.end() && lasting->from <= time ? std::optional(*lasting)
                                                              : std::nullopt;
}

} // namespace

std::vector<TimeSpan>
ContactsOf(const Deployment& mission, const Link& pair)
{
    const TimeSpan always{{}, END_OF_ALL_ROUNDS};
    const auto [sender, receiver] = pair;
    // As without tracks, a link between fixed nodes is planned even if some seas would break it.
    if (!Moves(mission, sender) && !Moves(mission, receiver))
    {
        return Decodable(mission, PathBetween(mission, sender, receiver)) ? std::vector{always}
                                                                          : std::vector<TimeSpan>();
    }
    const double metres =
        ReachOf(mission) * WITHIN_REACH - RadiusOf(mission, sender) - RadiusOf(mission, receiver);
    const Duration end = MissionLength(mission);
    std::vector<TimeSpan> contacts;
    ForEachRelativeLeg(mission, pair, always, [&](const RelativeLeg& leg) {
        const std::optional<TimeSpan> part = PartWithin(leg, metres);
        if (part && !contacts.empty() && contacts.back().until >= part->from)
        {
            contacts.back().until = part->until;
        }
        else if (part && part->from < end)
        {
            contacts.push_back(*part);
        }
        return leg.span.until < end ||
               (!contacts.empty() && contacts.back().until >= leg.span.until);
    });
    return contacts;
}

Contacts::Contacts(const Deployment& mission)
    : m_contacts(mission.links.size())
{
    for (uint32_t link = 0; link < mission.links.size(); ++link)
    {
        for (const uint32_t receiver : ReceiversOf(mission, link))
        {
            m_contacts[link].push_back(ContactsOf(mission, {mission.links[link].sender, receiver}));
            for (const auto& [from, until] : m_contacts[link].back())
            {
                m_changes.push_back(from);
                m_changes.push_back(until == END_OF_ALL_ROUNDS ? Duration::max() : until);
            }
        }
    }
    std::sort(m_changes.begin(), m_changes.end());
    m_changes.erase(std::unique(m_changes.begin(), m_changes.end()), m_changes.end());
}

std::optional<TimeSpan>
Contacts::Around(uint32_t link, Duration time) const
{
    TimeSpan common{{}, END_OF_ALL_ROUNDS};
    for (const std::vector<TimeSpan>& contacts : m_contacts[link])
    {
        const std::optional<TimeSpan> contact = ContactAt(contacts, std::max(time, Duration{}));
        if (!contact)
        {
            return std::nullopt;
        }
        common = {std::max(common.from, contact->from), std::min(common.until, contact->until)};
    }
    return common;
}

std::vector<uint32_t>
Contacts::LinksDuring(const TimeSpan& span) const
{
    std::vector<uint32_t> links;
    for (uint32_t link = 0; link < m_contacts.size(); ++link)
    {
        if (const auto contact = Around(link, span.from); contact && contact->until >= span.until)
        {
            links.push_back(link);
        }
    }
    return links;
}

Duration
Contacts::NextChangeAfter(Duration time) const
{
    const auto next = std::upper_bound(m_changes.begin(), m_changes.end(), time);
    return next == m_changes.end() ? Duration::max() : *next;
}

} // namespace ns3::delaysched
