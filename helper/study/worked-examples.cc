// SPDX-License-Identifier: GPL-2.0-only

#include "worked-examples.h"

#include "ns3/delay-sched-graph.h"
#include "ns3/delay-sched-simplify.h"

#include <algorithm>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Links count from 1, as in the paper.
Network
FourLinks(const std::vector<std::pair<uint32_t, std::vector<Cell>>>& collisions)
{
    Network network(4);
    for (auto [link, with] : collisions)
    {
        for (Cell& cell : with)
        {
            --cell.link;
        }
        network.AddCollision(link - 1, with);
    }
    return network;
}

/// The link-wise delay matrix of a binary network, with * for what is not relevant.
std::string
DelayMatrix(const Network& network)
{
    std::string text;
    for (uint32_t link = 0; link < network.LinkCount(); ++link)
    {
        std::vector<std::string> row(network.LinkCount(), "*");
        for (const CellRange& pair : network.Pairs(link))
        {
            row[pair.link] = std::to_string(pair.first);
        }
        for (const std::string& entry : row)
        {
            text += (&entry == row.data() ? "; " : " ") + entry;
        }
    }
    return text.substr(2);
}

std::string
Column(const Block& block, uint32_t links)
{
    const std::string bits = block.to_string();
    return {bits.rbegin(), bits.rbegin() + links};
}

const char*
YesOrNo(bool answer)
{
    return answer ? "yes" : "no";
}

} // namespace

void
ReproduceLine(Findings& findings)
{
    findings.Expect("delay matrix, L=4 K=1",
                    "* 1 0 *; * * 1 0; * * * 1; * * * *",
                    DelayMatrix(LineNetwork(4, 1)));
    findings.Expect("delay matrix, L=4 K=2",
                    "* 1 0 -1; -1 * 1 0; * -1 * 1; * * -1 *",
                    DelayMatrix(LineNetwork(4, 2)));
    for (const auto& [reach, character] : {std::pair(1, 1), {2, 1}, {3, 2}, {4, 3}})
    {
        findings.Expect("D*, L=8 K=" + std::to_string(reach),
                        character,
                        LineNetwork(8, reach).Character());
    }
    const std::vector<std::pair<std::string, std::string>> adjacency{{"0000", "111111111"},
                                                                     {"1000", "110111001"},
                                                                     {"0100", "111011100"},
                                                                     {"0010", "111100110"},
                                                                     {"0001", "111111111"},
                                                                     {"1001", "110111001"},
                                                                     {"1100", "110011000"},
                                                                     {"0110", "111000100"},
                                                                     {"0011", "111100110"}};
    const SchedulingGraph graph = BuildSchedulingGraph(LineNetwork(4, 1), 1, 1);
    findings.Expect("|M1|, L=4 K=1", adjacency.size(), graph.vertices.size());
    std::set<std::pair<std::string, std::string>> edges;
    for (const auto& [from, to] : graph.edges)
    {
        edges.emplace(Column(graph.vertices[from], 4), Column(graph.vertices[to], 4));
    }
    for (size_t vertex = 0; vertex < adjacency.size(); ++vertex)
    {
        std::string row;
        for (const auto& other : adjacency)
        {
            row += std::to_string(edges.count({adjacency[vertex].first, other.first}));
        }
        findings.Expect("adjacency of v" + std::to_string(vertex) + " = " + adjacency[vertex].first,
                        adjacency[vertex].second,
                        row);
    }
}

void
ReproduceSimplification(Findings& findings)
{
    const Network shiftable = FourLinks({{1, {{2, 0}}},
                                         {1, {{3, -2}}},
                                         {1, {{4, -4}}},
                                         {2, {{1, 0}}},
                                         {2, {{3, 0}}},
                                         {2, {{4, -2}}},
                                         {3, {{2, 0}}},
                                         {3, {{4, 0}}},
                                         {4, {{3, 0}}}});
    findings.Expect("isomorphism: D*", 4, shiftable.Character());
    findings.Expect("isomorphism: delays for b = (4,3,2,1)",
                    "* 1 0 -1; -1 * 1 0; * -1 * 1; * * -1 *",
                    DelayMatrix(ApplyVertexAssignment(shiftable, {4, 3, 2, 1})));
    findings.Expect("isomorphism: least D*",
                    1,
                    ApplyVertexAssignment(shiftable, BestVertexAssignment(shiftable)).Character());
    const Network divisible =
        FourLinks({{1, {{2, 1}}}, {1, {{3, 5}}}, {2, {{3, 1}}}, {2, {{4, 5}}}, {3, {{4, 1}}}});
    findings.Expect("connectivity: D*", 5, divisible.Character());
    findings.Expect("connectivity: delays for b = (0,1,2,3)",
                    "* 0 3 *; * * 0 3; * * * 0; * * * *",
                    DelayMatrix(ApplyVertexAssignment(divisible, {0, 1, 2, 3})));
    const Component simplified = Simplify(divisible).at(0);
    findings.Expect("connectivity: common divisor", 3, simplified.divisor);
    findings.Expect("connectivity: simplified D*", 1, simplified.network.Character());
}

void
ReproduceHypergraphs(Findings& findings)
{
    const Network line =
        FourLinks({{1, {{2, 1}}}, {2, {{3, 1}}}, {2, {{1, -1}, {4, 0}}}, {3, {{4, 1}}}});
    const auto collides = [](const Network& network, const std::vector<std::string>& rows) {
        return YesOrNo(!FindCollisions(network, Schedule::FromRows(rows)).empty());
    };
    findings.Expect("l2 collides with l1 at t-1 and l4 at t",
                    "yes",
                    collides(line, {"0100", "0010", "0000", "0010"}));
    findings.Expect("l2 collides with l4 alone",
                    "no",
                    collides(line, {"0000", "0010", "0000", "0010"}));
    const Network threeWay = FourLinks({{2, {{1, -1}, {3, 1}}}, {3, {{2, -1}, {4, 1}}}});
    const SchedulingGraph graph = BuildSchedulingGraph(threeWay, 1, 1);
    const std::vector<std::string> path{"1000", "1100", "0110", "0010"};
    findings.Expect("counter-example: D*", 1, threeWay.Character());
    findings.Expect("counter-example: |M1|", 16, graph.vertices.size());
    findings.Expect("counter-example: |E1|, a complete graph", 256, graph.edges.size());
    findings.Expect("counter-example: edges of its path at T=1",
                    4,
                    ScheduleToCycle(graph, Schedule::FromRows(path)).size());
    findings.Expect("counter-example: that path collides", "yes", collides(threeWay, path));
    findings.Expect("counter-example: least valid T", 2, LeastBlocklength(threeWay));
}

void
ReproduceSingleCollision(Findings& findings)
{
    for (const uint32_t links : {3, 6})
    {
        Network network(links);
        network.AddCollision(0, {{1, 1}});
        const SchedulingGraph graph = BuildSchedulingGraph(network, 1, 1);
        const MaximalEdges maximal = BuildMaximalEdges(network, 1);
        const SchedulingGraph reduced = BuildReducedGraph(maximal);
        const std::string size = ", L=" + std::to_string(links);
        findings.Expect("|M1|" + size, 1 << links, graph.vertices.size());
        findings.Expect("|E1|" + size,
                        (1 << (2 * links - 1)) + (1 << (2 * links - 2)),
                        graph.edges.size());
        findings.Expect("|E*|" + size, 2, maximal.edges.size());
        findings.Expect("|V|" + size, 4, reduced.vertices.size());
        findings.Expect("|F|" + size, 8, reduced.edges.size());
    }
}

} // namespace ns3::delaysched
