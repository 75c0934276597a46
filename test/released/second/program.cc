// SPDX-License-Identifier: GPL-2.0-only

// A user's program as it builds against the second release, with what that release added.
// Never edit it to suit a change: if it fails, the change breaks users' programs.

#include "ns3/config.h"
#include "ns3/delay-sched-drops.h"
#include "ns3/delay-sched-module.h"
#include "ns3/delay-sched-traffic.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"
#include "ns3/uan-channel.h"
#include "ns3/uan-net-device.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <iostream>

using namespace ns3;
using namespace ns3::delaysched;
using namespace std::chrono_literals;

namespace
{

void
Expect(bool holds, const std::string& what)
{
    if (!holds)
    {
        throw std::logic_error("no longer true: " + what);
    }
}

SolveOptions
Quickly()
{
    SolveOptions options;
    options.limits.work = 10;
    return options;
}

NodeContainer
ThreeInLine()
{
    NodeContainer nodes;
    nodes.Create(3);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(750));
    mobility.Install(nodes);
    return nodes;
}

Ptr<SlotMac>
MacOf(const Ptr<NetDevice>& device)
{
    return DynamicCast<SlotMac>(DynamicCast<UanNetDevice>(device)->GetMac());
}

/// No binding is const, since GCC 12 would construct a Rational in read-only memory.
void
UnpackTheSmallStructs()
{
    auto [sender, receiver] = Link{1, 2};
    auto [from, to, weight] = Flow{1, 2};
    auto [other, slots] = Cell{3, -1};
    auto [x, y, z] = Position{1, 2, 3};
    Expect(sender == from && receiver == to && weight == 1 && other == 3 && slots == -1 &&
               x + y == z,
           "links, flows, cells and positions");

    auto [exists, delay, spread, gainDb] = Path{true, 3s, 1s, -40};
    auto [bitRate, payloadBytes] = Modem{640, 60};
    auto [slot, packet, margin] = Timing{3s, 2s, 1s};
    auto [start, link] = Timetable::Entry{3s, 4};
    Expect(exists && delay == slot && spread == margin && gainDb == -40 && bitRate == 640 &&
               payloadBytes == 60 && packet == 2s && start == 3s && link == 4,
           "paths, modems, grids and entries");

    auto [flow, hops, packets] = Route{0, {1, 2}, 3};
    auto [vertices, facets, complete] = Region{{}, {{{1, 1}, 1}}, true};
    auto [kind, load, shares] = Traffic{Traffic::Kind::POISSON, 0.25, {1, 2}};
    auto [offered, meanDelay, deliveryRatio, steady] = LoadPoint{0.25, 4, 1, true};
    Expect(flow == 0 && hops.size() == 2 && packets == 3 && vertices.empty() &&
               facets.size() == 1 && complete && kind == Traffic::Kind::POISSON &&
               load == offered && shares.size() == 2 && meanDelay == 4 && deliveryRatio == 1 &&
               steady,
           "routes, regions, traffic and load points");

    auto [offset, number, maxPayload, length] = SlotMac::Turn{Seconds(1), 2, 60, 1s};
    Expect(offset == Seconds(1) && number == 2 && maxPayload == 60 && length == 1s, "turns");
}

void
FindTheNames()
{
    for (const std::string part :
         {"Acoustic",    "AcousticDevice", "AcousticPhy", "Airspace", "Contention",  "DeviceQueue",
          "Helper",      "Installation",   "Internet",    "Ledger",   "Measurement", "RadioBand",
          "RadioDevice", "SinrPhy",        "SitePlan",    "SlotMac",  "Sources",     "Survey",
          "Traces",      "Transceivers",   "Transducer"})
    {
        Expect(LogComponent::GetComponentList()->count("DelaySched" + part) == 1,
               "the log component of " + part);
    }

    const TypeId mac = TypeId::LookupByName("ns3::delaysched::SlotMac");
    for (const std::string name :
         {"QueueLimit", "BufferLimit", "ClockOffset", "ClockDrift", "ClockJitter"})
    {
        TypeId::AttributeInformation information;
        Expect(mac.LookupAttributeByName(name, &information), "the attribute " + name);
    }
    for (const std::string name : {"Enqueue", "Tx", "TxTo", "Rx", "Drop", "Sniffer"})
    {
        Expect(static_cast<bool>(mac.LookupTraceSourceByName(name)), "the trace source " + name);
    }

    std::string reasons;
    for (int reason = 0; reason <= static_cast<int>(DropReason::PHY_ERROR); ++reason)
    {
        reasons += ToString(static_cast<DropReason>(reason)) + std::string(" ");
    }
    Expect(reasons == "too_long no_link queue_full phy_off out_of_range half_duplex interference "
                      "turnaround phy_error ",
           "the reasons for a loss, in their order");
}

void
UseTimetables()
{
    Deployment site;
    site.nodes = {"A", "B", "C"};
    site.positions = {{0, 0, 0}, {750, 0, 0}, {1500, 0, 0}};
    site.links = {{0, 1}, {1, 0}};
    site.linkDetails = {{{}, false, 100ms, 2}, {{}, true}};
    site.packet = 200ms;
    site.turnaround = 50ms;
    site = Completed(site);
    Expect(NameOfLink(site, 1) == "B->*" && ReceiversOf(site, 1).size() == 2 &&
               OwnPacketOf(site, 0) == 100ms,
           "links with details");

    const Timetable clashing{2s, 200ms, {{0s, 0}, {500ms, 1}}, {100ms, 200ms}};
    const auto [entry, receiver, cause, with] = FindOverlaps(site, clashing, 2ns).at(0);
    Expect(entry == 0 && receiver == 1 && cause == Overlap::Cause::HALF_DUPLEX && with.at(0) == 1,
           "the checker in continuous time");
    const Plan given = PlanFromTimetable(site, {2s, 200ms, {{0s, 0}, {1s, 1}}, {100ms, 200ms}});
    Expect(given.kind == PlanKind::GIVEN && given.tolerance && LongestWait(given.timetable) == 2s &&
               LengthOf(given.timetable, 0) == 100ms && RoutesOf(given).size() == 2,
           "a given timetable");

    const Plan plan = PlanDelayAware(site, Quickly());
    Expect(plan.score >= PlanGreedy(site, Quickly()).score && plan.score <= plan.scoreBound,
           "the plan lies between the greedy one and its bound");

    ComparisonOptions options;
    SelectMacs(options, {"delay-aware", "greedy"});
    options.givenPlans = {given};
    options.solve = Quickly();
    options.lightLoad = false;
    options.simulation.seconds = 100;
    options.simulation.buffer = 20;
    const std::vector<RunResult> runs = Compare(site, options);
    Expect(runs.size() == 3 && runs[1].mac == MacKind::GREEDY && NameOf(runs[2]) == "given" &&
               runs[2].buffer == 20 && runs[2].total.received > 0 && runs[2].total.Lost() == 0,
           "a comparison with a schedule of the user's");
}

void
CountCopy(int* copies, Ptr<const Packet> /*packet*/, Mac8Address /*neighbour*/)
{
    ++*copies;
}

void
UseTheHelper()
{
    const NodeContainer nodes = ThreeInLine();
    DelaySchedHelper helper;
    helper.SetModem(1200.5, 56);
    helper.SetOverhead(MilliSeconds(100));
    helper.SetTurnaround(MilliSeconds(50));
    helper.SetSolveOptions(Quickly());
    helper.SetMacAttribute("BufferLimit", UintegerValue(50));
    helper.SetPhy("ns3::UanPhyGen", "TxPower", DoubleValue(180));
    helper.AddLink(nodes.Get(0), nodes.Get(1), Seconds(1), 2);
    helper.AddMulticast(nodes.Get(1), {nodes.Get(0), nodes.Get(2)});
    helper.AddBroadcast(nodes.Get(2));
    helper.Install(nodes, CreateObject<UanChannel>());
    int copies = 0;
    Config::ConnectWithoutContext("/NodeList/*/DeviceList/*/Mac/TxTo",
                                  MakeBoundCallback(&CountCopy, &copies));
    helper.StartTraffic(Seconds(60));
    Simulator::Run();
    int received = 0;
    for (const LinkStatistics& link : helper.GetStatistics())
    {
        Expect(link.received > 0 && link.Lost() + link.foreignInterference == 0, link.link);
        received += static_cast<int>(link.received);
    }
    Expect(helper.GetStatistics().size() == 5 && received == copies, "a row for each receiver");
    Simulator::Destroy();
}

void
DriveTheMac()
{
    // Only the helper can make a Roster, so a program can name Join but has nothing to give it.
    using Join = decltype(&SlotMac::Join);
    static_assert(std::is_invocable_v<Join, SlotMac&, std::shared_ptr<Roster>, uint32_t, uint32_t>);

    const NodeContainer nodes = ThreeInLine();
    DelaySchedHelper helper;
    helper.SetModem(1000, 60);
    helper.SetGreedy();
    const NetDeviceContainer devices = helper.Install(nodes);
    const Ptr<SlotMac> mac = MacOf(devices.Get(0));
    mac->SetTurns({{7, {1, 2}}}, {{Seconds(1), 7, 60}}, Seconds(10), Seconds(0));
    Expect(!mac->MaySendBefore(Seconds(0.5)) && mac->MaySendBefore(Seconds(2)), "MaySendBefore");

    int64_t backlog = 0;
    int64_t mostBacklog = 0;
    mac->SetBacklogCallback([&](int64_t bytes) {
        backlog += bytes;
        mostBacklog = std::max(mostBacklog, backlog);
    });
    int accepted = 0;
    mac->SetTurnSource(
        [&](const SlotMac::Turn& turn) {
            accepted += mac->EnqueueOn(turn.link, Create<Packet>(turn.maxPayload), 0) ? 1 : 0;
        },
        Seconds(35));

    int gated = 0;
    int handedUp = 0;
    const Ptr<SlotMac> listener = MacOf(devices.Get(2));
    listener->SetReceiveGate([&](const Packet& /*frame*/, const std::function<void()>& handUp) {
        if (++gated % 2 == 0)
        {
            handUp();
        }
    });
    listener->TraceConnectWithoutContext("Rx", MakeBoundCallback(&CountCopy, &handedUp));
    Simulator::Run();
    Expect(accepted == 4 && mostBacklog == 60 && backlog == 0 && !mac->IsFull(),
           "a source fills four turns");
    Expect(gated == 4 && handedUp == 2, "a gate lets every other frame up");
    Simulator::Destroy();
}

void
UseFiles(const std::string& folder)
{
    std::string notes;
    const ReadingOptions reading{"", {{"depth", "z_bottom"}}, [&](const std::string& note) {
                                     notes += note;
                                 }};
    const Deployment site =
        ReadScenario(folder + "/positions.csv", reading).deployment.value_or(Deployment());
    Expect(site.positions.size() == 4 && std::abs(site.positions[3].z + 41) < 1 && !notes.empty(),
           "a position file with a named column");

    for (const auto& [scenario, schedule] : {std::pair{"/site.json", "/site-schedule.json"},
                                             {"/site.json", "/site-schedule.csv"},
                                             {"/lengths.json", "/lengths-schedule.json"}})
    {
        const Plan plan =
            LoadPlan(folder + schedule,
                     LoadScenario(folder + scenario).deployment.value_or(Deployment()));
        SimulationOptions options;
        options.seconds = 100;
        const LinkStatistics total = Simulate(plan, options).total;
        Expect(total.received > 0 && total.Lost() == 0, std::string(schedule) + " loses nothing");
    }
}

} // namespace

int
main(int argc, char** argv)
{
    try
    {
        UnpackTheSmallStructs();
        FindTheNames();
        UseTimetables();
        UseTheHelper();
        DriveTheMac();
        UseFiles(argc > 1 ? argv[1] : ".");
    }
    catch (const std::exception& error)
    {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return 0;
}
