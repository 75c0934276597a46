// SPDX-License-Identifier: GPL-2.0-only

#include "mac/prober.h"

#include "ns3/simulation-singleton.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::delaysched
{

namespace
{

/// The pause between probes is this part of the silence so far, up to the longest.
constexpr int64_t SILENCE_PER_PAUSE = 100;
constexpr double LONGEST_PAUSE_SECONDS = 3600;

} // namespace

Prober&
Prober::Get()
{
    return *SimulationSingleton<Prober>::Get();
}

void
Prober::Add(const void* owner, Probe probe, const Time& duration)
{
    m_longest = Max(m_longest, duration);
    if (std::none_of(m_probes.begin(), m_probes.end(), [&](const auto& known) {
            return known.first == owner;
        }))
    {
        m_probes.emplace_back(owner, std::move(probe));
    }
    if (m_scheduled || m_hadLastChance)
    {
        return;
    }
    const Time now = Simulator::Now();
    if (m_latest.IsZero() || now > m_latest + m_longest)
    {
        // No probe has failed just now, so this silence is a new one.
        m_since = now;
    }
    const Time pause = Min((now - m_since) / SILENCE_PER_PAUSE, Seconds(LONGEST_PAUSE_SECONDS));
    m_scheduled = true;
    // By then all probes have ended, and cannot pass for other events.
    Simulator::ScheduleWithContext(Simulator::NO_CONTEXT,
                                   Max(m_longest, pause),
                                   &Prober::ProbeAll,
                                   this);
}

void
Prober::NoteTraffic()
{
    m_hadLastChance = false;
}

void
Prober::ProbeAll()
{
    m_scheduled = false;
    m_latest = Simulator::Now();
    // The run's last event may have ended the outage.
    m_hadLastChance = Simulator::IsFinished();
    for (const auto& [owner, probe] : std::exchange(m_probes, {}))
    {
        probe(m_hadLastChance);
    }
}

} // namespace ns3::delaysched
