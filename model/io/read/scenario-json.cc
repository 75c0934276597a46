// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "io/read/scenario-keys.h"
#include "io/read/site-readers.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace ns3::delaysched
{

namespace
{

void
AddName(const JsonValue& value, Names& names)
{
    At(value.Place(), [&, name = value.Name()] { names.Add(name); });
}

Network
ReadLinkForm(const JsonValue& root)
{
    root.AllowKeys({"format", "links", "collisions"});
    Names links({}, "link");
    for (const JsonValue& link : root["links"].Items())
    {
        AddName(link, links);
    }
    if (links.All().empty())
    {
        root["links"].Fail("needs at least one link");
    }
    Network network(links.All());
    for (const JsonValue& collision :
         root.Has("collisions") ? root["collisions"].Items() : std::vector<JsonValue>())
    {
        collision.AllowKeys({"link", "with"});
        std::vector<Cell> with;
        for (const JsonValue& cell : collision["with"].Items())
        {
            const std::vector<JsonValue> parts = cell.Items(2);
            At(cell.Place(), [&, offset = std::min(1e18, std::abs(parts[1].Number()))] {
                RequireAtMost(static_cast<int64_t>(offset), MAX_OFFSET, "slots of delay");
            });
            with.push_back({parts[0].Among(links),
                            static_cast<int32_t>(parts[1].Integer(-MAX_OFFSET, MAX_OFFSET))});
        }
        const uint32_t link = collision["link"].Among(links);
        At(collision.Place(), [&] { network.AddCollision(link, std::move(with)); });
    }
    return network;
}

void
ReadNodeList(const JsonValue& list, Deployment& deployment)
{
    Names names({});
    for (const JsonValue& node : list.Items())
    {
        if (node.Raw().is_object())
        {
            node.AllowKeys({"name", "position", "radius"});
        }
        AddName(node.Raw().is_object() ? node["name"] : node, names);
        deployment.nodes.push_back(names.All().back());
        if (node.Has("radius"))
        {
            deployment.radii.resize(list.Raw().size());
            deployment.radii[deployment.nodes.size() - 1] =
                node["radius"].Measure(Quantity::LENGTH);
        }
        if (node.Has("position"))
        {
            const std::vector<JsonValue> axes =
                node["position"].Items(node["position"].Raw().size() == 2 ? 2 : 3);
            deployment.positions.push_back(
                {axes[0].Number(), axes[1].Number(), axes.size() == 3 ? axes[2].Number() : 0});
        }
        if (!deployment.positions.empty() && deployment.positions.size() != deployment.nodes.size())
        {
            node.Fail("either every node has a position, or none");
        }
    }
}

/// Reads ["A", "B"], or an object with the ends and the details.
void
ReadLink(const JsonValue& value, const Names& nodes, Deployment& deployment)
{
    const bool detailed = value.Raw().is_object();
    if (detailed)
    {
        value.AllowKeys({"from", "to", "packet", "weight"});
    }
    else if (!value.Raw().is_array())
    {
        value.Fail(R"(write a link as ["A", "B"], or as {"from": "A", "to": "B"})");
    }
    const uint32_t sender = (detailed ? value["from"] : value.Items(2)[0]).Among(nodes);
    const JsonValue to = detailed ? value["to"] : value.Items(2)[1];
    LinkDetail detail;
    detail.toAll = detailed && to.Raw() == "all";
    std::vector<uint32_t> receivers;
    for (const JsonValue& receiver : to.Raw().is_array() ? to.Items() : std::vector{to})
    {
        receivers.push_back(detail.toAll ? (sender == 0 ? 1 : 0) : receiver.Among(nodes));
    }
    if (receivers.empty())
    {
        to.Fail("needs at least one node, or \"all\"");
    }
    if (receivers.size() > 1)
    {
        detail.receivers = receivers;
    }
    if (value.Has("packet"))
    {
        detail.packet = value["packet"].Time();
    }
    if (value.Has("weight"))
    {
        detail.weight = value["weight"].Fraction();
    }
    deployment.links.push_back({sender, receivers[0]});
    deployment.linkDetails.push_back(std::move(detail));
}

void
ReadLinkList(const JsonValue& list, Deployment& deployment)
{
    const Names nodes(deployment.nodes);
    for (const JsonValue& link : list.Items())
    {
        ReadLink(link, nodes, deployment);
    }
    if (deployment.links.empty())
    {
        list.Fail("needs at least one link, or \"all\"");
    }
    auto& details = deployment.linkDetails;
    if (std::all_of(details.begin(), details.end(), [](const LinkDetail& each) {
            return each.receivers.empty() && !each.toAll && !each.packet && each.weight == 1;
        }))
    {
        details.clear();
    }
}

Deployment
ReadDeploymentForm(const JsonValue& root, const std::string& path, Reading& reading)
{
    const std::filesystem::path folder = std::filesystem::path(path).parent_path();
    std::vector<std::string> keys = TopKeys();
    keys.insert(keys.begin(), {"format", "nodes", "delays", "delay_unit", "channel", "columns"});
    root.AllowKeys(keys);
    if (root.Has("columns"))
    {
        root["columns"].AllowKeys(ScenarioRoles());
        for (const auto& item : root["columns"].Raw().items())
        {
            reading.columns.emplace(item.key(), root["columns"][item.key()].Text());
        }
    }
    Deployment deployment;
    if (root.Has("nodes") && root["nodes"].Raw().is_string())
    {
        const std::string file = folder / root["nodes"].Text();
        ReadPositions(file, ReadText(file, reading), deployment, reading);
    }
    else if (root.Has("nodes") || !(root.Has("delays") || root.Has("channel")))
    {
        ReadNodeList(root["nodes"], deployment);
    }
    if (root.Has("delays") && root.Has("channel"))
    {
        root.Fail("give 'delays' or 'channel', not both");
    }
    if (root.Has("delays"))
    {
        ReadDelays(root, path, deployment, reading);
    }
    else if (root.Has("delay_unit"))
    {
        root["delay_unit"].Fail("goes with 'delays'; a table states its unit in the heading");
    }
    if (root.Has("channel"))
    {
        ReadChannel(folder / root["channel"].Text(), deployment, reading);
    }
    if (root.Has("links") && !root["links"].Raw().is_string())
    {
        ReadLinkList(root["links"], deployment);
        reading.notes.push_back(path + ": links: " + std::to_string(deployment.links.size()) +
                                " listed, each from its first node, and one way only");
    }
    ReadKeys(root, folder, deployment, reading);
    return deployment;
}

bool
IsLinkForm(const JsonValue& root)
{
    const bool named = root.Has("links") && root["links"].Raw().is_array() &&
                       !root["links"].Raw().empty() && !root["links"].Raw()[0].is_structured();
    return !root.Has("nodes") && !root.Has("delays") && !root.Has("channel") &&
           (named || root.Has("collisions"));
}

} // namespace

Scenario
ReadScenarioJson(const std::string& path, const JsonValue& root, Reading& reading)
{
    if (root.Has("schedule") || root.Has("timetable"))
    {
        root.Fail("is a schedule, where a scenario was expected");
    }
    if (IsLinkForm(root))
    {
        Scenario scenario{std::nullopt, ReadLinkForm(root), {}};
        reading.notes.push_back(path + ": the link form, with " +
                                std::to_string(root["links"].Raw().size()) +
                                " links and offsets in slots");
        return scenario;
    }
    return {ReadDeploymentForm(root, path, reading), std::nullopt, {}};
}

} // namespace ns3::delaysched
