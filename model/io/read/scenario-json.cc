// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/scenario-json.h"

#include "deployment/tracks.h"
#include "io/read/arrival-paths.h"
#include "io/read/arrivals-file.h"
#include "io/read/channel-table.h"
#include "io/read/delay-matrix.h"
#include "io/read/position-file.h"
#include "io/read/scenario-keys.h"
#include "io/read/written-tracks.h"

namespace ns3::delaysched
{

namespace
{

Network
ReadLinkForm(const JsonValue& root)
{
    root.AllowKeys({"format", "links", "collisions"});
    Names links({}, "link");
    for (const JsonValue& link : root["links"].Items())
    {
        At(link.place, [&, name = link.Name()] { links.Add(name); });
    }
    REFUSE_IF(links.All().empty(), "links: needs at least one link");
    Network network(links.All());
    for (const JsonValue& collision : root.ItemsUnder("collisions"))
    {
        collision.AllowKeys({"link", "with"});
        std::vector<Cell> with;
        for (const JsonValue& cell : collision["with"].Items())
        {
            const std::vector<JsonValue> parts = cell.Items(2);
            const double offset = std::min(1e18, std::abs(parts[1].Number()));
            At(cell.place, [&] { RequireAtMost<int64_t>(offset, MAX_OFFSET, "slots of delay"); });
            with.push_back({parts[0].Among(links),
                            static_cast<int32_t>(parts[1].Integer(-MAX_OFFSET, MAX_OFFSET))});
        }
        const uint32_t link = collision["link"].Among(links);
        At(collision.place, [&] { network.AddCollision(link, std::move(with)); });
    }
    return network;
}

/// Of the last node.
void
ReadTrack(const JsonValue& track, Deployment& site, Reading& reading)
{
    const std::vector<JsonValue> points = track.Items();
    REFUSE_IF(points.empty(),
              track.Where() + "needs at least one point, as in [[0, 100, 50, -20]]");
    for (const JsonValue& point : points)
    {
        REFUSE_IF(!point.raw.is_array() || point.raw.size() < 3 || point.raw.size() > 4,
                  point.Where() + "write a point as [t, x, y, z], in seconds and metres");
        REFUSE_IF(point.raw.size() != points[0].raw.size(),
                  point.Where() + "either every point of a track has a z, or none");
        const std::vector<JsonValue> parts = point.Items();
        const double z = parts.size() == 4 ? parts[3].Number() : 0;
        AddTrackPoint(site,
                      site.nodes.size() - 1,
                      {parts[0].MissionTime(), {parts[1].Number(), parts[2].Number(), z}},
                      point.place,
                      reading);
    }
    site.positions.push_back(site.tracks.back()[0].position);
}

void
ReadNodeList(const JsonValue& list, Deployment& site, Reading& reading)
{
    Names names({});
    for (const JsonValue& node : list.Items())
    {
        if (node.raw.is_object())
        {
            node.AllowKeys({"name", "position", "track", "radius"});
        }
        const JsonValue name = node.raw.is_object() ? node["name"] : node;
        site.nodes.push_back(name.Name());
        At(name.place, [&] { names.Add(site.nodes.back()); });
        if (node.Has("radius"))
        {
            site.radii.resize(list.raw.size());
            site.radii[site.nodes.size() - 1] = node["radius"].Measure(Quantity::LENGTH);
        }
        REFUSE_IF(node.Has("position") && node.Has("track"),
                  node.Where() + "give 'position' or 'track', not both");
        if (node.Has("track"))
        {
            ReadTrack(node["track"], site, reading);
        }
        if (node.Has("position"))
        {
            const auto axes = node["position"].Items(node["position"].raw.size() == 2 ? 2 : 3);
            site.positions.push_back(
                {axes[0].Number(), axes[1].Number(), axes.size() == 3 ? axes[2].Number() : 0});
        }
        REFUSE_IF(!site.positions.empty() && site.positions.size() != site.nodes.size(),
                  node.Where() + "either every node has a position, or none");
    }
    if (IsMission(site))
    {
        site.tracks.resize(site.nodes.size());
    }
}

/// One node, or a list of them.
std::vector<uint32_t>
ReceiversIn(const JsonValue& to, const Names& nodes)
{
    if (!to.raw.is_array())
    {
        return {to.Among(nodes)};
    }
    std::vector<uint32_t> receivers;
    for (const JsonValue& receiver : to.Items())
    {
        receivers.push_back(receiver.Among(nodes));
    }
    REFUSE_IF(receivers.empty(), to.Where() + "needs at least one node, or \"all\"");
    return receivers;
}

/// Reads ["A", "B"], or an object with the ends and the details.
void
ReadLink(const JsonValue& value, const Names& nodes, Deployment& deployment)
{
    const bool detailed = value.raw.is_object();
    REFUSE_IF(!value.raw.is_structured(),
              value.Where() + R"(write a link as ["A", "B"], or as {"from": "A", "to": "B"})");
    if (detailed)
    {
        value.AllowKeys({"from", "to", "packet", "weight"});
    }
    const uint32_t sender = (detailed ? value["from"] : value.Items(2)[0]).Among(nodes);
    const JsonValue to = detailed ? value["to"] : value.Items(2)[1];
    LinkDetail detail;
    detail.toAll = detailed && to.raw == "all";
    // Completed finds the receivers of a link to all. Until then, any other node will do.
    const std::vector<uint32_t> receivers =
        detail.toAll ? std::vector{sender == 0 ? 1U : 0U} : ReceiversIn(to, nodes);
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
    REFUSE_IF(deployment.links.empty(), "links: needs at least one link, or \"all\"");
    const bool plain = all_of(deployment.linkDetails, [](const LinkDetail& each) {
        return each.receivers.empty() && !each.toAll && !each.packet && each.weight == 1;
    });
    if (plain)
    {
        deployment.linkDetails.clear();
    }
}

void
ReadChannel(const InputFile& file, const DelayKeys& keys, Deployment& site)
{
    if (!IsArrivalsFile(file))
    {
        ReadChannelTable(file, keys, site);
        return;
    }
    REFUSE_IF(!keys.unit.empty() || keys.roundTrips.has_value(),
              "Bellhop's arrivals are one way and in seconds, so they take neither delay_unit nor "
              "round_trips");
    ReadArrivalPaths(file, site);
}

Deployment
ReadDeploymentForm(const InputFile& file, const JsonValue& root)
{
    Strings keys = KeysUnder("", ".");
    keys.insert(keys.begin(),
                {"format", "nodes", "delays", "delay_unit", "round_trips", "channel", "columns"});
    root.AllowKeys(keys);
    REFUSE_IF(root.Has("delays") && root.Has("channel"), "give 'delays' or 'channel', not both");
    for (const std::string key : {"delay_unit", "round_trips"})
    {
        REFUSE_IF(root.Has(key) && !root.Has("delays") && !root.Has("channel"),
                  key + ": goes with 'delays' or 'channel'");
    }
    const DelayKeys delayKeys(root);
    if (root.Has("columns"))
    {
        root["columns"].AllowKeys(ScenarioRoles());
        for (const auto& item : root["columns"].raw.items())
        {
            file.reading.columns.emplace(item.key(), root["columns"][item.key()].Text());
        }
    }
    file.reading.asksForTracks |= root.Has("duration") || file.reading.NamesTimeColumn();
    Deployment site;
    if (root.Has("nodes") && root["nodes"].raw.is_string())
    {
        WithFile(file.Beside(root["nodes"].Text()), file.reading, ReadPositions, site);
    }
    else if (root.Has("nodes") || !(root.Has("delays") || root.Has("channel")))
    {
        ReadNodeList(root["nodes"], site, file.reading);
        file.reading.metres.cure =
            "degrees go in a position file; if they are metres, count them from one node";
        if (IsMission(site))
        {
            file.Note(std::to_string(site.nodes.size()) + " nodes; " + MotionInWords(site));
        }
    }
    if (root.Has("delays"))
    {
        ReadDelayMatrix(file, root["delays"], delayKeys, site);
    }
    if (root.Has("channel"))
    {
        WithFile(file.Beside(root["channel"].Text()), file.reading, ReadChannel, delayKeys, site);
    }
    if (root.Has("links") && !root["links"].raw.is_string())
    {
        ReadLinkList(root["links"], site);
        file.Note("links: " + std::to_string(site.links.size()) +
                  " listed, each from its first node, and one way only");
    }
    ReadKeys(root, file.Beside(""), site, file.reading);
    return site;
}

} // namespace

Scenario
ReadScenarioJson(const InputFile& file, const JsonValue& root)
{
    REFUSE_IF(root.Has("schedule") || root.Has("timetable") || root.Has("phases"),
              "is a schedule, where a scenario was expected");
    const nlohmann::json none;
    const nlohmann::json& links = root.Has("links") ? root.raw["links"] : none;
    const bool named = links.is_array() && !links.empty() && !links[0].is_structured();
    if (root.Has("nodes") || root.Has("delays") || root.Has("channel") ||
        !(named || root.Has("collisions")))
    {
        return {ReadDeploymentForm(file, root), std::nullopt, {}};
    }
    file.Note("the link form, with " + std::to_string(links.size()) +
              " links and offsets in slots");
    return {std::nullopt, ReadLinkForm(root), {}};
}

} // namespace ns3::delaysched
