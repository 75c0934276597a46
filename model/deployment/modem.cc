// SPDX-License-Identifier: GPL-2.0-only

#include "deployment/modem.h"

#include "core/integers.h"
#include "core/stated-limits.h"
#include "deployment/links.h"

#include <algorithm>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// The usual frame, header included: 1,000 bits.
constexpr uint32_t USUAL_FRAME_BYTES = 125;
/// A chosen bit rate may leave one part in this many of the common packet unused.
constexpr int64_t PARTS_OF_PACKET = 10000;
/// Whole bytes may leave one part in this many of a length unused. More takes a faster modem.
constexpr int64_t PARTS_PER_UNUSED = 120;
/// A hole may take several resends to fill, and the bitmap must reach past it meanwhile. Fewer bits
/// shorten the turn, and delay the resends.
constexpr uint32_t ACK_BITS_PER_PACKET = 4;
constexpr uint32_t LEAST_BITMAP_BYTES = 2;

Wide
BitPicoseconds(uint32_t frameBytes)
{
    return Wide{frameBytes} * 8 * std::pico::den;
}

Duration
TimeOfBits(const Rational& bitRate, uint32_t frameBytes)
{
    const Wide perTick = Wide{bitRate.Numerator()} * TICK.count();
    const Wide ticks = (BitPicoseconds(frameBytes) * bitRate.Denominator() + perTick - 1) / perTick;
    if (ticks > Wide{MAX_PERIOD_SECONDS} * std::nano::den)
    {
        throw LimitError("modem: at this bit rate, a packet lasts longer than " +
                         std::to_string(MAX_SECONDS) + " s");
    }
    return TICK * static_cast<int64_t>(ticks);
}

Modem
FirstWithin(Duration most, int64_t parts, uint32_t header, uint32_t frameBytes = USUAL_FRAME_BYTES)
{
    for (;; ++frameBytes)
    {
        const int64_t rate = Narrow((BitPicoseconds(frameBytes) + most.count() - 1) / most.count());
        if (most - TimeOfBits(rate, frameBytes) <= most / parts)
        {
            return {static_cast<uint64_t>(rate), frameBytes - header};
        }
    }
}

/// Whether whole bytes fill each own length, and any free one, closely enough.
bool
FillsEveryLength(const Deployment& deployment,
                 const Modem& modem,
                 const std::set<Duration>& ownLengths)
{
    const auto isSmall = [&](Duration unused, Duration length) {
        return unused <= (length - deployment.overhead) / PARTS_PER_UNUSED;
    };
    const Duration byte(8 * std::pico::den / static_cast<int64_t>(modem.bitRate));
    return (!deployment.shortestPacket || isSmall(byte, *deployment.shortestPacket)) &&
           std::all_of(ownLengths.begin(), ownLengths.end(), [&](Duration length) {
               const uint32_t bytes = BytesThatFit(deployment, modem, length);
               return bytes > 0 && isSmall(length - AirTime(deployment, modem, bytes), length);
           });
}

} // namespace

Rational
BitRateOf(const Deployment& deployment, const Modem& modem)
{
    return deployment.exactBitRate.value_or(static_cast<int64_t>(modem.bitRate));
}

uint32_t
HeaderBytes(const Deployment& deployment)
{
    return deployment.reliable ? RELIABLE_HEADER_BYTES : HEADER_BYTES;
}

Duration
FrameAirTime(const Deployment& deployment, const Modem& modem, uint32_t frameBytes)
{
    return deployment.overhead + TimeOfBits(BitRateOf(deployment, modem), frameBytes);
}

Duration
AckAirTime(const Deployment& deployment, const Modem& modem, uint32_t packets, uint32_t neighbours)
{
    const auto bitmap = std::clamp<int64_t>(CeilDivide(int64_t{packets} * ACK_BITS_PER_PACKET, 8),
                                            LEAST_BITMAP_BYTES,
                                            UINT8_MAX);
    return FrameAirTime(deployment,
                        modem,
                        BARE_FRAME_BYTES + neighbours * (BARE_ENTRY_BYTES + bitmap));
}

Duration
AirTime(const Deployment& deployment, const Modem& modem, uint32_t payloadBytes)
{
    return FrameAirTime(deployment, modem, payloadBytes + HeaderBytes(deployment));
}

Duration
AirTime(const Deployment& deployment, const Modem& modem)
{
    return AirTime(deployment, modem, modem.payloadBytes);
}

uint32_t
BytesThatFit(const Deployment& deployment, const Modem& modem, Duration length)
{
    const Rational rate = BitRateOf(deployment, modem);
    const Wide bytes = Wide{(length - deployment.overhead) / TICK} * rate.Numerator() /
                       (Wide{rate.Denominator()} * 8 * std::nano::den);
    return static_cast<uint32_t>(
        std::clamp<Wide>(bytes - HeaderBytes(deployment), 0, MAX_PAYLOAD_BYTES));
}

uint32_t
PayloadFor(const Deployment& deployment, const Modem& modem, Duration length)
{
    const uint32_t bytes = BytesThatFit(deployment, modem, length);
    return length <= deployment.packet.value_or(length) ? std::min(bytes, modem.payloadBytes)
                                                        : bytes;
}

Modem
ModemFor(const Deployment& deployment, Duration packet)
{
    packet = deployment.packet.value_or(packet);
    if (deployment.modem)
    {
        Modem modem = *deployment.modem;
        if (deployment.shortestPacket)
        {
            // A plan may have settled on a shorter packet since the deployment was completed.
            modem.payloadBytes = BytesThatFit(deployment, modem, packet);
        }
        return modem;
    }
    const Duration forBits = packet - deployment.overhead;
    if (forBits.count() <= 0)
    {
        throw InputError("packet: " + FormatDuration(packet) + " is no longer than the overhead");
    }
    std::set<Duration> ownLengths;
    for (const LinkDetail& detail : deployment.linkDetails)
    {
        ownLengths.insert(detail.packet.value_or(packet));
    }
    const Duration longest = std::max(packet, LongestPacket(deployment));
    Modem modem = FirstWithin(forBits, PARTS_OF_PACKET, HeaderBytes(deployment));
    for (uint32_t bytes = 2 * USUAL_FRAME_BYTES; !FillsEveryLength(deployment, modem, ownLengths);
         bytes += USUAL_FRAME_BYTES)
    {
        const Modem faster = FirstWithin(forBits, PARTS_OF_PACKET, HeaderBytes(deployment), bytes);
        if (BytesThatFit(deployment, faster, longest) == MAX_PAYLOAD_BYTES)
        {
            break;
        }
        modem = faster;
    }
    const Duration shortest = std::min(deployment.shortestPacket.value_or(packet),
                                       ownLengths.empty() ? packet : *ownLengths.begin());
    if (BytesThatFit(deployment, modem, shortest) == 0)
    {
        throw LimitError("packets of " + FormatDuration(shortest) + " and of " +
                         FormatDuration(longest) + " differ too much for one modem, whose " +
                         "payload is 1 to " + std::to_string(MAX_PAYLOAD_BYTES) + " bytes");
    }
    return modem;
}

Duration
RealisablePacket(Duration most)
{
    const Modem modem = FirstWithin(most / TICK * TICK, 1000, 0);
    return TimeOfBits(static_cast<int64_t>(modem.bitRate), modem.payloadBytes);
}

} // namespace ns3::delaysched
