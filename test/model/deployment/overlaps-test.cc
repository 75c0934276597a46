// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/conversion.h"
#include "deployment/overlaps.h"
#include "model/deployment/random-site.h"

#include <cmath>
#include <map>
#include <set>

namespace ns3::delaysched
{

namespace
{

using Losses = std::map<std::pair<size_t, uint32_t>, Overlap::Cause>;

/// Steps through a packet's arrival by the millisecond, and adds up the powers.
std::optional<Overlap::Cause>
LossByStepping(const Deployment& site,
               const Timetable& timetable,
               size_t wanted,
               uint32_t node,
               Duration margin)
{
    const auto senderOf = [&](size_t entry) {
        return site.links[timetable.entries[entry].link].sender;
    };
    const auto pathOf = [&](size_t entry) { return PathBetween(site, senderOf(entry), node); };
    const auto arrival = [&](size_t entry) {
        return timetable.entries[entry].start + pathOf(entry).delay;
    };
    const auto span = [&](size_t entry) {
        return LengthOf(timetable, entry) + pathOf(entry).spread;
    };
    const auto power = [&](size_t entry) {
        return std::pow(10, (190 + pathOf(entry).gainDb) / 10);
    };
    const double noise = std::pow(10, 6.6);
    std::set<Overlap::Cause> causes;
    for (Duration now = arrival(wanted); now < arrival(wanted) + span(wanted) + margin;
         now += WholeMilliseconds(1))
    {
        double others = noise;
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            const auto receivers = ReceiversOf(site, timetable.entries[entry].link);
            for (int turn = -4; turn <= 4 && pathOf(entry).exists; ++turn)
            {
                const Duration since = now - arrival(entry) - turn * timetable.period;
                const Duration extra = site.turnaround - margin;
                if (senderOf(entry) == node && since >= -extra &&
                    since < span(entry) + site.turnaround)
                {
                    causes.insert(Overlap::Cause::TURNAROUND);
                }
                if (since.count() < 0 || since >= span(entry) + margin ||
                    (entry == wanted && turn == 0))
                {
                    continue;
                }
                others += power(entry);
                if (senderOf(entry) == node)
                {
                    causes.insert(Overlap::Cause::HALF_DUPLEX);
                }
                if (site.interference.model != Interference::Model::SINR ||
                    !site.interference.idealReceiver || senderOf(entry) == senderOf(wanted) ||
                    std::count(receivers.begin(), receivers.end(), node) > 0)
                {
                    causes.insert(Overlap::Cause::INTERFERENCE);
                }
            }
        }
        if (power(wanted) / others <= 10)
        {
            causes.insert(Overlap::Cause::INTERFERENCE);
        }
    }
    return causes.empty() ? std::nullopt : std::optional(*causes.begin());
}

Losses
LossesByStepping(const Deployment& site, const Timetable& timetable, Duration margin)
{
    Losses losses;
    for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
    {
        for (uint32_t node : ReceiversOf(site, timetable.entries[entry].link))
        {
            if (const auto cause = LossByStepping(site, timetable, entry, node, margin))
            {
                losses[{entry, node}] = *cause;
            }
        }
    }
    return losses;
}

/// Each sender sends once at most, since a modem cannot overlap itself.
Timetable
RandomTimetable(std::mt19937& random, const Deployment& site)
{
    Timetable timetable{WholeMilliseconds(Between(random, 12, 60)), LongestPacket(site), {}};
    std::set<uint32_t> senders;
    for (uint32_t link = 0; link < site.links.size(); ++link)
    {
        if (senders.insert(site.links[link].sender).second)
        {
            timetable.entries.push_back(
                {WholeMilliseconds(Between(random, 0, 59)) % timetable.period, link});
            timetable.lengths.push_back(PacketOf(site, link));
        }
    }
    return timetable;
}

} // namespace

TEST(Overlaps, AreThoseFoundByStepping)
{
    std::map<Overlap::Cause, int> seen;
    int together = 0;
    ForSeeds(300, [&](std::mt19937& random) {
        const Deployment site = RandomSite(random, Between(random, 2, 9), 8);
        const Timetable timetable = RandomTimetable(random, site);
        const Duration margin = site.margin.value_or(Duration{});
        const std::vector<Overlap> overlaps = FindOverlaps(site, timetable, margin);
        Losses losses;
        for (const Overlap& overlap : overlaps)
        {
            losses[{overlap.entry, overlap.receiver}] = overlap.cause;
            ++seen[overlap.cause];
            together += overlap.with.size() > 1 ? 1 : 0;
        }
        EXPECT_EQ(losses, LossesByStepping(site, timetable, margin));
        for (const auto& [entry, receiver] : LostPackets(site, timetable, margin))
        {
            EXPECT_EQ(losses.erase({entry, receiver}), 1U);
        }
        EXPECT_TRUE(losses.empty());
        const std::vector<Overlap> first = FindOverlaps(site, timetable, margin, 1);
        ASSERT_EQ(first.size(), std::min<size_t>(1, overlaps.size()));
        EXPECT_TRUE(first.empty() || (first[0].entry == overlaps[0].entry &&
                                      first[0].receiver == overlaps[0].receiver));
    });
    EXPECT_EQ(seen.size(), 3U);
    EXPECT_GT(together, 0);
}

TEST(Overlaps, InAPileOfTurnsAreCountedWithoutItsPairs)
{
    constexpr size_t TURNS = 100000;
    const Deployment site = LineDeployment(1, 1);
    const Timetable pile{std::chrono::seconds(5),
                         WholeMilliseconds(200),
                         std::vector<Timetable::Entry>(TURNS, {{}, 0})};
    EXPECT_EQ(LostPackets(site, pile, {}).size(), TURNS);
}

TEST(Tolerance, IsHalfTheGreatestMarginThatLosesNothing)
{
    int lossless = 0;
    ForSeeds(300, [&](std::mt19937& random) {
        Deployment site = RandomSite(random, Between(random, 2, 9), 5);
        const Timetable timetable = RandomTimetable(random, site);
        const std::optional<Duration> tolerance = TimingTolerance(site, timetable);
        Duration margin{};
        for (; FindOverlaps(site, timetable, margin).empty(); margin += WholeMilliseconds(1))
        {
            site.turnaround += WholeMilliseconds(1);
        }
        lossless += margin.count() > 0 ? 1 : 0;
        const Duration spare = margin - WholeMilliseconds(1) - std::chrono::nanoseconds(2);
        EXPECT_EQ(tolerance,
                  margin.count() > 0 ? std::optional(std::max(Duration{}, spare / 2))
                                     : std::nullopt);
    });
    EXPECT_GT(lossless, 30);
}

TEST(Conversion, LosesWhatTheCheckerInContinuousTimeLoses)
{
    int withSets = 0;
    ForSeeds(200, [&](std::mt19937& random) {
        Deployment site = RandomSite(random, Between(random, 2, 9), 6);
        // Planners leave 2 ns more than the turnaround, which must not decide a tie.
        site.turnaround += std::chrono::microseconds(site.turnaround.count() > 0 ? 500 : 0);
        const Timing timing{WholeMilliseconds(Between(random, 1, 4)),
                            site.packet.value_or(Duration{}),
                            site.margin.value_or(Duration{})};
        const Conversion conversion = Convert(site, timing, Excess::FORBID);
        ASSERT_TRUE(conversion.exact);
        withSets += conversion.network.IsBinary() ? 0 : 1;
        const Schedule schedule = RandomSchedule(random, site.links.size(), 25, 6);
        std::set<std::pair<uint32_t, int64_t>> onGrid;
        for (const Collision& collision : FindCollisions(conversion.network, schedule))
        {
            onGrid.emplace(collision.link, collision.slot);
        }
        const Timetable timetable = PlanFromSchedule(site, timing, schedule).timetable;
        std::set<std::pair<uint32_t, int64_t>> inTime;
        for (const Overlap& overlap : FindOverlaps(site, timetable, timing.margin))
        {
            const auto [start, link] = timetable.entries[overlap.entry];
            inTime.emplace(link, start / timing.slot);
        }
        EXPECT_EQ(onGrid, inTime);
    });
    EXPECT_GT(withSets, 5);
}

TEST(Conversion, OfALargeNetworkStopsWhenAsked)
{
    std::mt19937 random(1);
    const std::atomic<bool> stop = true;
    Limits limits;
    limits.stop = &stop;
    const Budget budget(limits);
    EXPECT_THROW(
        ConvertToFrames(Completed(RandomDeployment(random, 30, 1000)), Excess::FORBID, &budget),
        LimitError);
    EXPECT_EQ(ConvertToFrames(Completed(RandomDeployment(random, 5, 1000)), Excess::FORBID, &budget)
                  .network.LinkCount(),
              20U);
}

} // namespace ns3::delaysched
