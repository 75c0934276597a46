// SPDX-License-Identifier: GPL-2.0-only

#include "sim/macs.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

constexpr std::array<MacEntry, 10> ALL_MACS{{
    {MacKind::DELAY_AWARE,
     "delay-aware",
     true,
     true,
     "The delay-aware schedule times each packet so that its signal reaches other nodes only while "
     "they are sending or have nothing to receive."},
    {MacKind::GREEDY,
     "greedy",
     true,
     true,
     "The greedy schedule knows the delays too: it gives each transmission the earliest start that "
     "collides with nothing placed before, and never revises one."},
    {MacKind::FRAMED,
     "framed",
     true,
     true,
     "Framed scheduling sends bursts, and ends each frame with a guard interval in which the "
     "water, "
     "or the air, clears."},
    {MacKind::TDMA,
     "tdma",
     true,
     true,
     "Guard TDMA follows every packet with a guard interval in which the water, or the air, "
     "clears."},
    {MacKind::NODE_TDMA,
     "node-tdma",
     true,
     true,
     "In TDMA per node, as modems run it, each node in turn sends its oldest packets to whichever "
     "neighbours they are for, and the next node waits until they cannot collide."},
    {MacKind::GIVEN, "given", true, false, "The given schedule runs as it was written."},
    {MacKind::ALOHA, "aloha", false, true, "ALOHA sends each packet at once."},
    {MacKind::SLOTTED_ALOHA,
     "slotted-aloha",
     false,
     true,
     "Slotted ALOHA sends each packet at the start of the next slot."},
    {MacKind::CW,
     "cw",
     false,
     true,
     "CW listens first, and backs off at random from a busy channel."},
    {MacKind::CUSTOM,
     "custom",
     false,
     false,
     "A MAC named by its TypeId is handed one packet at a time, and decides when to send it."},
}};

} // namespace

const MacEntry&
EntryOf(MacKind mac)
{
    for (const MacEntry& entry : ALL_MACS)
    {
        if (entry.kind == mac)
        {
            return entry;
        }
    }
    throw InputError("macs: " + std::to_string(static_cast<int>(mac)) + " is no MacKind");
}

const char*
ToString(MacKind mac)
{
    return EntryOf(mac).name;
}

std::optional<MacKind>
MacNamed(std::string_view name)
{
    for (const MacEntry& entry : ALL_MACS)
    {
        if (entry.byName && entry.name == name)
        {
            return entry.kind;
        }
    }
    return std::nullopt;
}

std::string
KnownMacNames()
{
    std::string names;
    for (const MacEntry& entry : ALL_MACS)
    {
        if (entry.byName)
        {
            names += (names.empty() ? "" : ", ") + std::string(entry.name);
        }
    }
    return names;
}

MacKind
MacOf(const Plan& plan)
{
    switch (plan.kind)
    {
    case PlanKind::FRAMED:
        return plan.burst == 1 ? MacKind::TDMA : MacKind::FRAMED;
    case PlanKind::GREEDY:
        return MacKind::GREEDY;
    case PlanKind::GIVEN:
        return MacKind::GIVEN;
    case PlanKind::NODE_TDMA:
        return MacKind::NODE_TDMA;
    case PlanKind::DELAY_AWARE:
        break;
    }
    return MacKind::DELAY_AWARE;
}

const RunResult*
DelayAwareOf(const std::vector<RunResult>& runs)
{
    const auto ours = std::find_if(runs.begin(), runs.end(), [](const RunResult& each) {
        return each.mac == MacKind::DELAY_AWARE;
    });
    return ours == runs.end() ? nullptr : &*ours;
}

} // namespace ns3::delaysched
