// SPDX-License-Identifier: GPL-2.0-only

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/links.h"
#include "deployment/losses.h"
#include "deployment/modem.h"
#include "deployment/propagation.h"
#include "deployment/separation.h"
#include "deployment/tracks.h"
#include "deployment/uncertainty.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Keeps times on air exact in 128 bits.
constexpr int64_t MAX_BIT_RATE_DENOMINATOR = 1000000000000000;

void
Require(bool holds, const char* complaint)
{
    if (!holds)
    {
        throw InputError(complaint);
    }
}

void
CheckNodes(const Deployment& deployment)
{
    const size_t count = deployment.nodes.size();
    Require(count >= 2, "nodes: a deployment needs at least two");
    RequireAtMost(count, MAX_NODES, "nodes");
    std::set<std::string> seen;
    for (const std::string& name : deployment.nodes)
    {
        Require(!name.empty(), "nodes: a name is empty");
        if (!seen.insert(name).second)
        {
            throw InputError("nodes: duplicate name '" + name + "'");
        }
    }
    Require(deployment.positions.size() == count ||
                (deployment.positions.empty() && !deployment.paths.empty()),
            "nodes: each needs a position, unless there are delays or a channel table");
    for (size_t node = 0; node < deployment.positions.size(); ++node)
    {
        const double reach =
            Distance(deployment.positions[node], deployment.positions[0]) / SpeedOf(deployment);
        if (!(reach <= MAX_SECONDS))
        {
            throw LimitError("nodes: '" + deployment.nodes[node] + "' is more than " +
                             std::to_string(MAX_SECONDS) + " s of travel away");
        }
    }
    const auto full = [&](const auto& row) { return row.size() == count; };
    Require(deployment.paths.empty() ||
                (full(deployment.paths) &&
                 std::all_of(deployment.paths.begin(), deployment.paths.end(), full)),
            "delays: the matrix needs one row and one column per node");
    const auto& stated = deployment.statedSpreads;
    Require(stated.empty() || (full(stated) && std::all_of(stated.begin(), stated.end(), full)),
            "statedSpreads: needs one row and one column per node");
    for (uint32_t sender = 0; sender < deployment.paths.size(); ++sender)
    {
        for (uint32_t receiver = 0; receiver < count; ++receiver)
        {
            if (const Path& path = deployment.paths[sender][receiver];
                path.delay.count() < 0 || path.spread.count() < 0 ||
                !(std::abs(path.gainDb) <= MAX_LOSS_DB))
            {
                throw InputError("channel: " + LinkName(deployment, {sender, receiver}) +
                                 ": delays and spreads must not be negative, and gains lie "
                                 "within 500 dB");
            }
        }
    }
}

void
CheckMedium(const Deployment& deployment)
{
    const Interference& rule = deployment.interference;
    Require(SpeedOf(deployment) > 0 && std::isfinite(SpeedOf(deployment)),
            "speed: must be positive");
    Require(rule.model != Interference::Model::RANGE || rule.range > 0,
            "interference: the range must be positive");
    Require(FrequencyHz(deployment) >= 1 &&
                FrequencyHz(deployment) <= (deployment.medium == Medium::RADIO ? 1e15 : 1e9),
            "interference: the frequency is out of range: 1 Hz to 1 GHz in water, or to 1e15 Hz on "
            "radio");
    Require(rule.spreading >= 0 && rule.spreading <= 10,
            "interference: spreading must be from 0 to 10");
    Require(std::abs(TxPowerDb(deployment)) <= 300 && std::abs(NoiseDb(deployment)) <= 300 &&
                std::abs(rule.thresholdDb) <= 100,
            "interference: powers must lie within 300 dB, and the threshold within 100 dB");
    Require(rule.model == Interference::Model::SINR || rule.thresholdDb > 0,
            "interference: only the sinr model takes a threshold of 0 dB or less");
}

void
CheckTime(const std::string& name, const std::optional<Duration>& time, Duration least)
{
    if (!time)
    {
        return;
    }
    if (time->count() <= 0)
    {
        throw InputError(name + ": must be longer than zero");
    }
    if (*time < least || *time % TICK != Duration::zero())
    {
        throw LimitError(
            name + ": " + FormatDuration(*time) +
            " is too fine for ns-3's time resolution; use whole nanoseconds, at least " +
            FormatDuration(least));
    }
    if (ToSeconds(*time) > MAX_SECONDS)
    {
        throw LimitError(name + ": longer than " + std::to_string(MAX_SECONDS) + " s");
    }
}

/// A time on air has to leave room for bits.
void
CheckLength(const Deployment& deployment,
            const std::string& name,
            const std::optional<Duration>& length)
{
    CheckTime(name, length, MIN_PACKET);
    if (length && *length <= deployment.overhead)
    {
        throw InputError(name + ": " + FormatDuration(*length) +
                         " leaves no time for bits after the modem's overhead of " +
                         FormatDuration(deployment.overhead));
    }
}

void
CheckPause(const std::string& name, Duration pause)
{
    if (pause.count() < 0)
    {
        throw InputError(name + ": must not be negative");
    }
    if (pause.count() > 0)
    {
        CheckTime(name, pause, TICK);
    }
}

/// Calls `visit` with the name and the length of each time on air besides the common packet.
template <typename Visit>
void
ForEachOtherLength(const Deployment& deployment, const Visit& visit)
{
    if (deployment.shortestPacket)
    {
        visit("the shortest packet", *deployment.shortestPacket);
    }
    for (uint32_t link = 0; link < deployment.linkDetails.size(); ++link)
    {
        if (const auto own = OwnPacketOf(deployment, link))
        {
            visit("links: the packet of " + NameOfLink(deployment, link), *own);
        }
    }
}

void
CompleteBitRate(Deployment& deployment)
{
    if (!deployment.exactBitRate)
    {
        return;
    }
    const Rational rate = *deployment.exactBitRate;
    if (!deployment.modem || rate <= 0)
    {
        throw InputError("modem: needs a positive bit rate");
    }
    RequireAtMost(rate.Denominator(), MAX_BIT_RATE_DENOMINATOR, "parts of a bit per second");
    deployment.modem->bitRate = CeilDivide(rate.Numerator(), rate.Denominator());
    if (rate.Denominator() == 1)
    {
        deployment.exactBitRate.reset();
    }
}

void
CompleteModem(Deployment& deployment, Modem& modem)
{
    Require(modem.bitRate >= 1 && modem.bitRate <= INT64_MAX, "modem: needs a positive bit rate");
    At("modem", [&] { RequireAtMost(modem.payloadBytes, MAX_PAYLOAD_BYTES, "bytes of payload"); });
    const auto requireRoom = [&](const std::string& name, uint32_t bytes, Duration length) {
        if (const Duration air = AirTime(deployment, modem, bytes); air > length)
        {
            throw InputError("modem: " + std::to_string(bytes) + " + " +
                             std::to_string(HeaderBytes(deployment)) + " bytes at " +
                             Figures(BitRateOf(deployment, modem).ToDouble(), 13) + " b/s take " +
                             FormatDuration(air) +
                             (deployment.overhead.count() > 0 ? " with the overhead" : "") +
                             ", longer than " + name + " of " + FormatDuration(length));
        }
    };
    if (modem.payloadBytes == 0 || deployment.shortestPacket)
    {
        const Duration packet = deployment.packet.value_or(LongestPacket(deployment));
        Require(packet.count() > 0, "modem: give payload_bytes, or a packet to fill");
        modem.payloadBytes = std::max(1U, BytesThatFit(deployment, modem, packet));
        deployment.packet = packet;
    }
    deployment.packet = deployment.packet.value_or(AirTime(deployment, modem));
    requireRoom("the packet", modem.payloadBytes, *deployment.packet);
    ForEachOtherLength(deployment, [&](const std::string& name, Duration length) {
        At(name, [&] { requireRoom("its time", 1, length); });
    });
}

void
CheckFreeLengths(const Deployment& deployment)
{
    if (!deployment.shortestPacket)
    {
        return;
    }
    Require(deployment.packet && *deployment.shortestPacket <= *deployment.packet,
            "packet: a range of lengths runs from the shortest to the longest, as in 100ms..1s");
    Require(!deployment.slot,
            "slot: free lengths are placed in continuous time, on no grid; give one packet "
            "length, or no slot");
}

void
CompleteTiming(Deployment& deployment)
{
    CheckPause("modem: overhead", deployment.overhead);
    CheckPause("turnaround", deployment.turnaround);
    deployment.margin = MarginOf(deployment);
    Require(deployment.margin->count() >= 0, "margin: must not be negative");
    Require(ToSeconds(*deployment.margin) <= MAX_PERIOD_SECONDS, "margin: longer than any period");
    CheckTime("slot", deployment.slot, TICK);
    CheckLength(deployment, "packet", deployment.packet);
    CheckFreeLengths(deployment);
    ForEachOtherLength(deployment, [&](const std::string& name, Duration length) {
        CheckLength(deployment, name, length);
    });
    CompleteBitRate(deployment);
    if (deployment.modem)
    {
        CompleteModem(deployment, *deployment.modem);
        CheckLength(deployment, "packet", deployment.packet);
    }
    if (const Duration longest = LongestPacket(deployment);
        !deployment.packet && longest.count() > 0)
    {
        deployment.packet = longest;
    }
    if (!deployment.packet && deployment.slot && *deployment.slot <= deployment.overhead)
    {
        CheckLength(deployment, "slot", deployment.slot);
    }
}

} // namespace

Deployment
Completed(Deployment deployment)
{
    CheckMedium(deployment);
    CompleteTracks(deployment);
    CheckNodes(deployment);
    CheckUncertainty(deployment, UncertaintyOf(deployment), "uncertainty");
    CheckLosses(deployment);
    CheckPause("spread", deployment.spread);
    RequireAtMost(deployment.flows.size(), MAX_FLOWS, "flows");
    for (const Flow& flow : deployment.flows)
    {
        CheckEnds(deployment, {flow.from, flow.to}, "flows");
    }
    CompleteLinks(deployment);
    CompleteTiming(deployment);
    return deployment;
}

Deployment
LineDeployment(uint32_t hops, uint32_t reach)
{
    Require(hops >= 1 && reach >= 1, "a line needs at least one hop, and K of at least 1");
    RequireAtMost(uint64_t{hops} + 1, MAX_NODES, "nodes");
    constexpr double HOP = 1500;
    Deployment line;
    for (uint32_t node = 0; node <= hops; ++node)
    {
        line.nodes.push_back(std::to_string(node + 1));
        line.positions.push_back({node * HOP, 0, 0});
        if (node < hops)
        {
            line.links.push_back({node, node + 1});
        }
    }
    line.interference.model = Interference::Model::RANGE;
    line.interference.range = (reach + 0.5) * HOP;
    line.slot = std::chrono::seconds(1);
    return line;
}

void
RequireSimulable(const Deployment& deployment)
{
    RequireAtMost(deployment.nodes.size(),
                  MAX_SIMULATED_NODES,
                  "nodes to simulate with 8-bit addresses");
}

} // namespace ns3::delaysched
