// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/delay-sched-graph.h"

#include <sstream>

namespace ns3::delaysched
{

namespace
{

/// Boost's writer leaves backslashes and entities alone, and Graphviz would act on both.
std::string
LabelText(const std::string& text)
{
    std::string escaped;
    for (const char letter : text)
    {
        if (letter == '"' || letter == '\\')
        {
            escaped += '\\';
        }
        if (letter == '&')
        {
            escaped += "&amp;";
        }
        else
        {
            escaped += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
        }
    }
    return escaped;
}

} // namespace

std::string
ToDot(const SchedulingGraph& graph, const std::vector<std::string>& linkNames)
{
    const BlockShape& shape = graph.shape;
    std::ostringstream dot;
    dot << "digraph scheduling {\n  node [shape=box, fontname=monospace];\n";
    for (size_t vertex = 0; vertex < graph.vertices.size(); ++vertex)
    {
        dot << "  " << vertex << " [label=\"";
        for (uint32_t link = 0; link < shape.links; ++link)
        {
            dot << LabelText(linkNames.at(link)) << ' ';
            for (uint32_t slot = 0; slot < shape.blocklength; ++slot)
            {
                dot << graph.vertices[vertex][slot * shape.links + link];
            }
            dot << "\\r";
        }
        dot << "\"];\n";
    }
    for (const auto& [from, to] : graph.edges)
    {
        dot << "  " << from << " -> " << to << ";\n";
    }
    dot << "}\n";
    return dot.str();
}

} // namespace ns3::delaysched
