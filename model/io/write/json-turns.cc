// SPDX-License-Identifier: GPL-2.0-only

#include "io/write/json-turns.h"

#include <utility>

namespace ns3::delaysched
{

namespace
{

/// Every digit, where a double would need a search for its shortest form.
void
AppendSeconds(Duration time, std::string& text)
{
    std::string decimals = std::to_string(std::pico::den + time.count() % std::pico::den);
    decimals[0] = '.';
    text += std::to_string(time.count() / std::pico::den);
    text.append(decimals, 0, std::max<size_t>(2, decimals.find_last_not_of('0') + 1));
}

/// Writes the timetables of one deployment, with an entry to a line.
class EntryWriter
{
  public:
    explicit EntryWriter(const Deployment& deployment)
        : m_deployment(deployment)
    {
    }

    void Append(const Timetable& timetable, std::string& text)
    {
        const char* separator = "";
        for (size_t entry = 0; entry < timetable.entries.size(); ++entry)
        {
            text.append(std::exchange(separator, ",")).append(OpeningOf(timetable, entry));
            AppendSeconds(timetable.entries[entry].start, text.append(",\"start_s\":"));
            AppendSeconds(LengthOf(timetable, entry), text.append(",\"length_s\":"));
            text += '}';
        }
    }

  private:
    const std::string& OpeningOf(const Timetable& timetable, size_t entry)
    {
        std::string& opening = m_openings[LinksOf(timetable, entry)];
        if (opening.empty())
        {
            opening = "\n    {\"link\":";
            AppendCompact(NameOfTurn(m_deployment, timetable, entry), opening);
        }
        return opening;
    }

    const Deployment& m_deployment;
    std::map<std::vector<uint32_t>, std::string> m_openings; ///< by the links that share a turn
};

} // namespace

Emitter
TimetableEmitter(const Plan& plan)
{
    return [&plan](std::string& text) {
        text += '[';
        EntryWriter(plan.deployment).Append(plan.timetable, text);
        text += "\n  ]";
    };
}

Emitter
PhasesEmitter(const Plan& mission)
{
    return [&mission](std::string& text) {
        EntryWriter entries(mission.deployment);
        const char* separator = "";
        text += '[';
        for (const MissionPhase& phase : mission.phases)
        {
            text += std::exchange(separator, ",");
            AppendSeconds(phase.start, text.append("\n   {\"start_s\":"));
            AppendSeconds(phase.timetable.period, text.append(",\"period_s\":"));
            text += ",\"rounds\":" + std::to_string(phase.rounds) + ",\"timetable\":[";
            entries.Append(phase.timetable, text);
            text += ']';
            if (!mission.deployment.flows.empty())
            {
                text += ",\n    \"routes\":";
                AppendCompact(DescribeRoutes(mission.deployment, phase.routes), text);
            }
            text += '}';
        }
        text += "\n  ]";
    };
}

Document
DescribeRoutes(const Deployment& deployment, const std::vector<Route>& routes)
{
    Document list = Document::array();
    for (const Route& route : routes)
    {
        std::vector<std::string> links;
        for (uint32_t link : route.links)
        {
            links.push_back(NameOfLink(deployment, link));
        }
        list.push_back({{"flow", route.flow}, {"links", links}, {"packets", route.packets}});
    }
    return list;
}

double
PreciseSeconds(Duration time)
{
    std::string text;
    AppendSeconds(time, text);
    return Document::parse(text).get<double>();
}

} // namespace ns3::delaysched
