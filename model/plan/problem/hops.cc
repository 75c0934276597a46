// SPDX-License-Identifier: GPL-2.0-only
//
// A link without resends, one with a retry limit and one without a limit differ only in two
// figures: how often a packet is sent, and how likely it is to arrive. The cost of a route follows
// from those, and without a limit it is the expected transmission count of De Couto and others.

#include "plan/problem/hops.h"

#include "deployment/links.h"
#include "deployment/losses.h"
#include "plan/problem/timetables.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::delaysched
{

namespace
{

/// A way back that delivers less makes its hop dearer in proportion. Its losses are reported so
/// late that packets wait for minutes, and many are resent in vain.
constexpr double POOR_WAY_BACK = 0.2;

/// The window counts as full if a packet outlasts it more often than once in so many answers.
constexpr double ANSWERS_PER_STALL = 5;

/// For each link, the longest time between two turns that it may take.
std::vector<Duration>
LongestPauses(const Timetable& timetable, size_t links)
{
    std::vector<Duration> pauses(links);
    std::vector<std::optional<Duration>> previous(links);
    for (const Duration lap : {Duration{}, timetable.period})
    {
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            const Duration start = lap + timetable.entries[entry].start;
            for (const uint32_t link : LinksOf(timetable, entry))
            {
                pauses[link] = std::max(pauses[link], start - previous[link].value_or(start));
                previous[link] = start;
            }
        }
    }
    return pauses;
}

} // namespace

HopOdds
OddsOf(const Deployment& deployment, uint32_t link)
{
    const std::vector<uint32_t> receivers = ReceiversOf(deployment, link);
    double delivery = 0;
    for (const uint32_t receiver : receivers)
    {
        delivery += DeliveryOf(deployment, {deployment.links[link].sender, receiver});
    }
    delivery /= static_cast<double>(receivers.size());
    if (!deployment.reliable || IsMulticast(deployment, link))
    {
        return {delivery, 1, 1, delivery};
    }
    const double most = deployment.retries ? *deployment.retries + 1.0 : HUGE_VAL;
    const double arrives = 1 - std::pow(1 - delivery, most);
    return {delivery, most, delivery > 0 ? arrives / delivery : most, arrives};
}

std::vector<HopYield>
YieldsOf(const Deployment& deployment)
{
    std::map<std::pair<uint32_t, uint32_t>, uint32_t> waysBack;
    for (uint32_t link = 0; link < deployment.links.size(); ++link)
    {
        if (const Link pair = deployment.links[link];
            IsAcknowledged(deployment, link) && DeliveryOf(deployment, pair) >= LEAST_CHANCE)
        {
            waysBack[{pair.receiver, pair.sender}] = link;
        }
    }
    std::vector<HopYield> yields(deployment.links.size());
    for (uint32_t link = 0; link < yields.size(); ++link)
    {
        HopYield& yield = yields[link];
        const auto [sender, receiver] = deployment.links[link];
        const HopOdds odds = OddsOf(deployment, link);
        yield.usable = odds.delivery >= LEAST_CHANCE;
        yield.survival = yield.usable ? odds.arrives : 0;
        yield.transmissions = std::min(odds.sends, 1 / LEAST_CHANCE);
        if (!IsAcknowledged(deployment, link))
        {
            continue;
        }
        if (const auto back = waysBack.find({sender, receiver}); back != waysBack.end())
        {
            yield.back = back->second;
        }
        yield.usable = yield.usable && yield.back;
    }
    return yields;
}

std::vector<HopYield>
YieldsUnder(const Deployment& deployment, const Timetable& timetable)
{
    std::vector<HopYield> yields = YieldsOf(deployment);
    if (!deployment.reliable)
    {
        return yields;
    }
    const std::vector<int64_t> turns = TurnsPerLink(timetable, yields.size());
    const std::vector<Duration> pauses = LongestPauses(timetable, yields.size());
    const double period = ToSeconds(timetable.period);
    for (uint32_t link = 0; link < yields.size(); ++link)
    {
        HopYield& yield = yields[link];
        if (!IsAcknowledged(deployment, link) || turns[link] == 0)
        {
            continue;
        }
        if (!yield.back || turns[*yield.back] == 0)
        {
            yield = {1 / LEAST_CHANCE, 0, std::nullopt, false};
            continue;
        }
        if (!yield.usable)
        {
            continue;
        }
        const double roundTrip = RoundTripSeconds(deployment, link);
        if (deployment.retries && deployment.lossSpell)
        {
            const auto fewer = static_cast<double>(std::min(turns[link], turns[*yield.back]));
            const double pause = std::max(roundTrip, period / fewer);
            const double delivery = OddsOf(deployment, link).delivery;
            // In Gilbert's model: the chance that a resend is lost, as the try before it was.
            const double again =
                1 - delivery * -std::expm1(-pause / delivery / ToSeconds(*deployment.lossSpell));
            yield.survival = 1 - (1 - delivery) * std::pow(again, *deployment.retries);
            yield.transmissions = yield.survival / delivery;
        }
        const double untilAnswer = std::max(ToSeconds(pauses[*yield.back]), roundTrip);
        yield.turnsInUse =
            PartWithinWindow(deployment,
                             link,
                             *yield.back,
                             static_cast<double>(turns[link]) * untilAnswer / period);
    }
    return yields;
}

double
PartWithinWindow(const Deployment& deployment, uint32_t link, uint32_t back, double turns)
{
    const HopOdds odds = OddsOf(deployment, link);
    const double packets = turns / odds.sends;
    const double failure = 1 - odds.delivery * OddsOf(deployment, back).delivery;
    // One answer is always under way.
    double answers = 1;
    if (failure > 0)
    {
        answers += std::min(odds.mostSends,
                            std::log(ANSWERS_PER_STALL * std::max(1.0, packets)) /
                                -std::log(std::min(failure, 1 - LEAST_CHANCE)));
    }
    return std::min(1.0, RELIABLE_WINDOW / (packets * answers));
}

double
HandicapOf(const Deployment& deployment, const HopYield& yield)
{
    return yield.back ? std::max(1.0, POOR_WAY_BACK / OddsOf(deployment, *yield.back).delivery) : 1;
}

double
RoundTripSeconds(const Deployment& deployment, uint32_t link)
{
    const auto [sender, receiver] = deployment.links[link];
    return ToSeconds(PathBetween(deployment, sender, receiver).delay +
                     PathBetween(deployment, receiver, sender).delay + 2 * deployment.turnaround);
}

std::vector<double>
TransmissionsAlong(const std::vector<HopYield>& yields, const std::vector<uint32_t>& links)
{
    std::vector<double> transmissions;
    double left = 1;
    for (uint32_t link : links)
    {
        transmissions.push_back(left * yields[link].transmissions);
        left *= yields[link].survival;
    }
    return transmissions;
}

double
SurvivalAlong(const std::vector<HopYield>& yields, const std::vector<uint32_t>& links)
{
    double left = 1;
    for (uint32_t link : links)
    {
        left *= yields[link].survival;
    }
    return left;
}

std::vector<double>
TransmissionsPerLink(const std::vector<HopYield>& yields, const std::vector<RatedRoute>& routes)
{
    std::vector<double> loads(yields.size());
    for (const auto& [demand, links, launched] : routes)
    {
        const std::vector<double> transmissions = TransmissionsAlong(yields, links);
        for (size_t hop = 0; hop < links.size(); ++hop)
        {
            loads[links[hop]] += launched * transmissions[hop];
        }
    }
    return loads;
}

} // namespace ns3::delaysched
