// SPDX-License-Identifier: GPL-2.0-only

#include "io/report/page.h"
#include "io/report/row-styles.h"
#include "io/write/json-results.h"

#include "ns3/delay-sched-reproduce.h"

namespace ns3::delaysched
{

namespace
{

std::vector<Table>
TablesOf(const std::vector<Reproduction>& results)
{
    std::vector<Table> tables;
    for (const Reproduction& result : results)
    {
        if (tables.empty() || tables.back().id != result.section)
        {
            tables.push_back({result.section,
                              {result.section,
                               result.section == "simulation" ? "theory" : "paper",
                               "recomputed",
                               ""},
                              "llll",
                              {}});
        }
        const char* verdict = result.matches.value_or(true) ? "ok" : "MISMATCH";
        tables.back().rows.push_back(
            {result.item, result.expected, result.computed, result.matches ? verdict : ""});
    }
    return tables;
}

/// The items of the section "simulation" are "MAC, L=hops".
Figure
SimulationFigure(const Table& table)
{
    std::map<std::string, std::vector<Point>> series;
    Point most{0, 0};
    for (const auto& row : table.rows)
    {
        const Point point{std::stod(row[0].substr(row[0].find('=') + 1)), std::stod(row[2])};
        series[row[0].substr(0, row[0].find(','))].push_back(point);
        most = {std::max(most.x, point.x), std::max(most.y, point.y)};
    }
    Figure figure("Lines with 2-hop collisions, simulated",
                  {"length (hops)", 3.5, most.x + 0.5, {}, true},
                  {"utilisation (time on air / time)", 0, 1.1 * most.y});
    for (const auto& [mac, points] : series)
    {
        figure.Series(points, StylesOfRows(std::vector{mac})[0], mac);
    }
    return figure;
}

size_t
CountOf(const std::vector<Reproduction>& results, bool matches)
{
    return std::count_if(results.begin(), results.end(), [&](const Reproduction& result) {
        return result.matches == matches;
    });
}

std::string
Verdict(const std::vector<Reproduction>& results)
{
    return std::to_string(CountOf(results, true)) + " values agree, " +
           std::to_string(CountOf(results, false)) + " do not.";
}

} // namespace

std::string
ToText(const std::vector<Reproduction>& results)
{
    return ToText(TablesOf(results)) + "\n" + Verdict(results) + "\n";
}

std::string
ToJson(const std::vector<Reproduction>& results)
{
    Document document{{"matches", CountOf(results, false) == 0}, {"results", Document::array()}};
    for (const Reproduction& result : results)
    {
        document["results"].push_back(
            {{"section", result.section},
             {"item", result.item},
             {"expected", result.expected},
             {"computed", result.computed},
             {"matches", result.matches ? Document(*result.matches) : Document()}});
    }
    return Dump(document);
}

std::string
ToHtml(const std::vector<Reproduction>& results, const Provenance& provenance)
{
    Page page("The paper, recomputed", provenance);
    page.Section(Verdict(results),
                 "Yang, Ma and Liu, \"Wireless Network Scheduling with Discrete Propagation "
                 "Delays: Theorems and Algorithms\". The paper's times are for Julia on a laptop.");
    for (const Table& table : TablesOf(results))
    {
        page.Add(table);
        if (table.id == "simulation")
        {
            page.Add(SimulationFigure(table));
        }
    }
    return page.ToHtml();
}

} // namespace ns3::delaysched
