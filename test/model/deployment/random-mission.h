// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_RANDOM_MISSION_H
#define DELAY_SCHED_RANDOM_MISSION_H

#include "deployment/propagation.h"
#include "model/deployment/random-site.h"

#include <set>

namespace ns3::delaysched
{

/// Sends most nodes of a site with positions on courses of up to `speed` m/s, with some pauses.
inline void
PutOnTracks(Deployment& site, std::mt19937& random, int seconds, double speed)
{
    site.tracks.assign(site.nodes.size(), {});
    site.duration = std::chrono::seconds(seconds);
    for (size_t node = 0; node < site.nodes.size(); ++node)
    {
        if (node > 0 && Between(random, 0, 2) == 0)
        {
            continue;
        }
        TrackPoint point{{}, site.positions[node]};
        site.tracks[node] = {point};
        while (point.time < site.duration)
        {
            const int lasts = Between(random, 1 + seconds / 10, 1 + seconds / 2);
            const double metres = Between(random, 0, 5) / 5.0 * speed * lasts;
            const double heading = Between(random, 0, 359) * M_PI / 180;
            point.time += std::chrono::seconds(lasts);
            point.position.x += metres * std::cos(heading);
            point.position.y += metres * std::sin(heading);
            site.tracks[node].push_back(point);
        }
    }
}

/// Every signal of a mission in one sea, by plain arithmetic. It knows no SINR.
class MissionByHand
{
  public:
    /// A phase, a round, an entry and a receiver.
    using Reception = std::tuple<size_t, int64_t, size_t, uint32_t>;

    /// Each error is as large as the mission's uncertainty allows.
    MissionByHand(const Deployment& mission, std::mt19937& random)
        : m_mission(mission)
    {
        const Uncertainty within = mission.uncertainty.value_or(Uncertainty{});
        const auto sign = [&] { return 2.0 * Between(random, 0, 1) - 1; };
        m_speed = 1500 + sign() * within.speed;
        for (size_t node = 0; node < mission.nodes.size(); ++node)
        {
            const double radius = mission.radii.empty()
                                      ? within.position
                                      : mission.radii[node].value_or(within.position);
            const double heading = Between(random, 0, 359) * M_PI / 180;
            m_offsets.push_back({radius * std::cos(heading), radius * std::sin(heading), 0});
            m_clocks.push_back(sign() * ToSeconds(within.clock));
        }
    }

    /// Those that another signal overlaps, or that are out of range.
    std::set<Reception> Losses(const std::vector<MissionPhase>& phases) const
    {
        std::set<Reception> losses;
        for (uint32_t node = 0; node < m_mission.nodes.size(); ++node)
        {
            const std::vector<Heard> heard = HeardAt(node, phases);
            for (size_t first = 0; first < heard.size(); ++first)
            {
                const Heard& one = heard[first];
                if (one.wanted && !one.arrives)
                {
                    losses.insert(one.reception);
                }
                for (size_t next = first + 1; next < heard.size() && heard[next].from < one.until;
                     ++next)
                {
                    for (const Heard* each : {&one, &heard[next]})
                    {
                        if (each->wanted && one.arrives && heard[next].arrives)
                        {
                            losses.insert(each->reception);
                        }
                    }
                }
            }
        }
        return losses;
    }

  private:
    struct Heard
    {
        double from;
        double until;
        bool arrives;
        bool wanted;
        Reception reception;
    };

    Position PlaceOf(uint32_t node, double seconds) const
    {
        Position place = m_mission.positions[node];
        const std::vector<TrackPoint>& track = m_mission.tracks[node];
        for (size_t point = 1; point < track.size(); ++point)
        {
            const auto& [then, from] = track[point - 1];
            const auto& [next, to] = track[point];
            const double part =
                std::clamp((seconds - ToSeconds(then)) / ToSeconds(next - then), 0.0, 1.0);
            place.x += part * (to.x - from.x);
            place.y += part * (to.y - from.y);
            place.z += part * (to.z - from.z);
        }
        return {place.x + m_offsets[node].x, place.y + m_offsets[node].y, place.z};
    }

    Heard Hear(uint32_t node, const MissionPhase& phase, const Reception& reception) const
    {
        const auto [index, round, entry, receiver] = reception;
        const Timetable& timetable = phase.timetable;
        const uint32_t sender = m_mission.links[timetable.entries[entry].link].sender;
        const double start =
            ToSeconds(phase.start + round * timetable.period + timetable.entries[entry].start) +
            m_clocks[sender];
        const double metres = Distance(PlaceOf(sender, start), PlaceOf(node, start));
        const double from = start + metres / m_speed;
        const double echoes = sender == node ? 0 : ToSeconds(m_mission.spread);
        const std::vector<uint32_t> receivers = ProtectedAt(m_mission, timetable, entry);
        return {from,
                from + ToSeconds(LengthOf(timetable, entry)) + echoes,
                m_mission.interference.model != Interference::Model::RANGE ||
                    metres <= m_mission.interference.range,
                std::count(receivers.begin(), receivers.end(), node) > 0,
                reception};
    }

    std::vector<Heard> HeardAt(uint32_t node, const std::vector<MissionPhase>& phases) const
    {
        std::vector<Heard> heard;
        for (size_t phase = 0; phase < phases.size(); ++phase)
        {
            for (int64_t round = 0; round < phases[phase].rounds; ++round)
            {
                for (size_t entry = 0; entry < phases[phase].timetable.entries.size(); ++entry)
                {
                    heard.push_back(Hear(node, phases[phase], {phase, round, entry, node}));
                }
            }
        }
        std::sort(heard.begin(), heard.end(), [](const Heard& a, const Heard& b) {
            return a.from < b.from;
        });
        return heard;
    }

    const Deployment& m_mission;
    double m_speed;
    std::vector<Position> m_offsets;
    std::vector<double> m_clocks; ///< seconds late
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_RANDOM_MISSION_H
