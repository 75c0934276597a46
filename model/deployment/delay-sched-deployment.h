// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_DEPLOYMENT_H
#define DELAY_SCHED_DEPLOYMENT_H

#include "ns3/delay-sched-network.h"

#include <optional>

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

/// A place in metres. z points up, so a depth is negative.
struct Position
{
    double x = 0; ///< east
    double y = 0; ///< north
    double z = 0; ///< up
};

/// Where a node is at one time.
struct TrackPoint
{
    Duration time;     ///< from the start of the mission
    Position position; ///< where it is then
};

/// What becomes of one node's signal at another node.
struct Path
{
    bool exists = true; ///< false if the signal never arrives
    Duration delay{};   ///< travel time
    Duration spread{};  ///< how long echoes last
    double gainDb = 0;  ///< received minus sent power
};

/// A directed link between two nodes, by their indices in the deployment.
struct Link
{
    uint32_t sender;   ///< index of the sending node
    uint32_t receiver; ///< index of the receiving node
};

/// What a link asks beyond its two ends.
struct LinkDetail
{
    /// For one transmission that several must receive: all of them, the link's own receiver first.
    std::vector<uint32_t> receivers{};
    bool toAll = false;               ///< Completed lists each node that can hear the sender
    std::optional<Duration> packet{}; ///< its time on air, in place of the deployment's
    Rational weight = 1;              ///< its weight in the objective, if there are no flows
    bool onlyAcks = false;            ///< Completed added it, as a reliable link's way back
};

/// An end-to-end demand.
struct Flow
{
    uint32_t from;       ///< index of the source node
    uint32_t to;         ///< index of the destination node
    Rational weight = 1; ///< its weight in the objective
};

/// What carries the signal.
enum class Medium
{
    ACOUSTIC,
    RADIO
};

/// Who disturbs whom. Powers share one reference: dB re 1 uPa in water, dBm on radio.
struct Interference
{
    /// The rule that decides a collision.
    enum class Model
    {
        ALL,   ///< any overlap at the receiver
        RANGE, ///< an overlap with a sender within range
        SINR   ///< overlapping signals that together break the threshold
    };

    Model model = Model::ALL;            ///< the rule
    double range = 0;                    ///< metres, for RANGE
    double thresholdDb = 10;             ///< the SINR that a packet must exceed throughout
    std::optional<double> txPowerDb{};   ///< default: 190 in water, 20 on radio
    std::optional<double> noiseDb{};     ///< over the band; default: 66 in water, -90 on radio
    std::optional<double> frequencyHz{}; ///< default: 22 kHz in water, 2.4 GHz on radio
    double spreading = 1.5;              ///< spreading exponent of Thorp's loss
    bool idealReceiver = false; ///< lock only onto packets for this node, unlike ns-3's PHY
};

/// A modem that sends packets of one size.
struct Modem
{
    uint64_t bitRate;      ///< bits per second
    uint32_t payloadBytes; ///< without the MAC's header
};

/// How far the truth may lie from what a deployment states.
struct Uncertainty
{
    double position = 0; ///< metres in any direction, for each node without a radius of its own
    double speed = 0;    ///< m/s; one true speed holds on all paths
    Duration clock{};    ///< for each node's clock
    Duration delay{};    ///< for each path by itself
    double motion = 0;   ///< m/s: how fast a node may wander within its radius
};

/// Nodes in a medium, and what they want to send.
struct Deployment
{
    std::vector<std::string> nodes;        ///< distinct names
    std::vector<Position> positions;       ///< one per node; may be empty if there are paths
    std::vector<std::vector<Path>> paths;  ///< [sender][receiver]; overrides the positions
    bool pathsHaveGains = false;           ///< if not, gains follow from the delays' distances
    Medium medium = Medium::ACOUSTIC;      ///< water or radio
    std::optional<double> speed;           ///< m/s; default: 1500, or that of light
    std::vector<Link> links;               ///< empty: all pairs that can hear each other
    std::vector<Flow> flows;               ///< empty: the objective is over links
    Interference interference;             ///< the collision rule
    std::optional<Duration> slot;          ///< the grid of starting times
    std::optional<Duration> packet;        ///< time on air, header included
    std::optional<Duration> margin;        ///< least silence between signals; default 2 ns
    std::optional<Modem> modem;            ///< sets the packet's time on air
    std::vector<LinkDetail> linkDetails{}; ///< one per link, or empty if none has any
    bool broadcast = false; ///< if no links are listed: one from every node to all that hear it
    /// With it, the solver chooses each transmission's length, from this up to `packet`.
    std::optional<Duration> shortestPacket{};
    Duration overhead{}; ///< the part of each time on air that carries no bits, such as a preamble
    /// The modem's bit rate if it is not whole. Modem::bitRate is then this, rounded up.
    std::optional<Rational> exactBitRate{};
    Duration turnaround{}; ///< least time at a node between receiving its packet and sending
    /// Plans are free of collisions in every sea within this. Without it, all is exact.
    std::optional<Uncertainty> uncertainty{};
    /// One per node, or empty: metres, in place of Uncertainty::position.
    std::vector<std::optional<double>> radii{};
    double delivery = 1; ///< the fraction of packets that arrive when nothing collides
    std::vector<std::vector<double>> deliveries{}; ///< [sender][receiver]; overrides `delivery`
    std::optional<Duration> lossSpell{};           ///< losses come in spells of this mean length
    bool reliable = false;                         ///< each hop is acknowledged and resent
    std::optional<uint32_t> retries{}; ///< the most resends of a packet; default: no limit
    /// Too many pairs hear each other, so Completed listed only some that the flows can use.
    bool linksWereChosen = false;
    Duration spread{}; ///< how long echoes last on each path that has no spread of its own
    /// [sender][receiver], or empty: whether a spread of zero in `paths` is that path's own.
    std::vector<std::vector<bool>> statedSpreads{};
    /// One per node, or empty. A node goes straight from point to point, and stands still before
    /// its first and after its last. One without points stays at its position. With tracks, the
    /// deployment is a mission, and Completed sets `positions` to those at its start.
    std::vector<std::vector<TrackPoint>> tracks{};
    std::optional<Duration> duration{}; ///< of a mission; default: until the last track ends
};

/// The grid on which a deployment becomes a Network.
struct Timing
{
    Duration slot{};   ///< the grid of starting times
    Duration packet{}; ///< time on air
    Duration margin{}; ///< least silence between two signals at a receiver
};

/// A periodic schedule in continuous time. The MAC runs any of these.
struct Timetable
{
    /// One chance to send.
    struct Entry
    {
        Duration start; ///< from the beginning of the period
        uint32_t link;  ///< index of the link
    };

    Duration period{};               ///< after which it repeats
    Duration packet{};               ///< the longest time on air
    std::vector<Entry> entries;      ///< in order of start
    std::vector<Duration> lengths{}; ///< one per entry, or empty if each lasts `packet`
    /// One per entry, or empty: further links of the same sender whose packets the turn may take.
    std::vector<std::vector<uint32_t>> sharedWith{};
};

/// A way for a flow's packets. Without flows, each link is a flow with one route.
struct Route
{
    uint32_t flow;               ///< index of the flow, or of the link if there are no flows
    std::vector<uint32_t> links; ///< from source to destination
    int64_t packets;             ///< per period of the schedule
};

/// A part of a mission, in which one timetable runs for some whole rounds.
struct MissionPhase
{
    Duration start{};            ///< of its first round, from the start of the mission
    int64_t rounds = 1;          ///< how often the timetable runs
    Timetable timetable{};       ///< without entries while no link holds
    std::vector<Route> routes{}; ///< with their packets per period
};

/**
 * \param phase of a mission
 * \return when its last round ends
 */
Duration EndOf(const MissionPhase& phase);

/**
 * \param deployment the nodes, with positions
 * \param node index of one of them
 * \param time from the start of the mission
 * \return where the node is then
 */
Position PositionAt(const Deployment& deployment, uint32_t node, Duration time);

/**
 * \param timetable the turns of one period
 * \param entry index of one of its entries
 * \return the links whose packets the entry with this index may take, its own first
 */
std::vector<uint32_t> LinksOf(const Timetable& timetable, size_t entry);

/**
 * \param timetable the turns of one period
 * \param entry index of one of its entries
 * \return the time on air of the entry with this index
 */
Duration LengthOf(const Timetable& timetable, size_t entry);

/**
 * \param timetable the turns of one period
 * \return the longest time between two successive starts of one link, over the links in use
 */
Duration LongestWait(const Timetable& timetable);

/**
 * \param deployment the nodes and their links
 * \return the deployment, checked, with its links listed and its modem's packet
 * \throws Error if the input is wrong, or past a limit
 */
Deployment Completed(Deployment deployment);

/**
 * \param hops the number of links
 * \param reach how many hops away a sender disturbs
 * \return the paper's line in water: 1500 m and one slot of 1 s per hop
 */
Deployment LineDeployment(uint32_t hops, uint32_t reach);

/**
 * \param deployment the nodes and their links
 * \param link its two ends
 * \return "A->B"
 */
std::string LinkName(const Deployment& deployment, const Link& link);

/**
 * \param deployment the nodes and their links
 * \param link index of one of its links
 * \return the name of the link with this index: "A->B", "A->B+C" or "A->*"
 */
std::string NameOfLink(const Deployment& deployment, uint32_t link);

/**
 * \param deployment the nodes and their links
 * \param link index of one of its links
 * \return the nodes that must receive the link's packets, in a completed deployment
 */
std::vector<uint32_t> ReceiversOf(const Deployment& deployment, uint32_t link);

/**
 * \param deployment the nodes and their links
 * \param timetable the turns of one period
 * \param entry index of one of its entries
 * \return the nodes at which nothing may disturb the entry: the receivers of all its links
 */
std::vector<uint32_t> ProtectedAt(const Deployment& deployment,
                                  const Timetable& timetable,
                                  size_t entry);

/**
 * \param deployment the nodes and their links
 * \param timetable the turns of one period
 * \param entry index of one of its entries
 * \return the name of the entry's link, or "A->B|C" if links share it
 */
std::string NameOfTurn(const Deployment& deployment, const Timetable& timetable, size_t entry);

/**
 * \param deployment the nodes and their links
 * \param link index of one of its links
 * \return the time on air that the link asks for itself, if any
 */
std::optional<Duration> OwnPacketOf(const Deployment& deployment, uint32_t link);

/**
 * \param deployment the nodes and their links
 * \return the names of the deployment's links, in order
 */
std::vector<std::string> LinkNames(const Deployment& deployment);

/**
 * \param deployment the nodes and their links
 * \param sender index of the sending node
 * \param receiver index of the node that hears it
 * \return the signal of one node at another; a node hears itself at once
 */
Path PathBetween(const Deployment& deployment, uint32_t sender, uint32_t receiver);

/**
 * Converts by the exact overlap rule: offset o collides when |o slot - d| < packet + margin, where
 * d is the wanted signal's travel time minus the interferer's. Spread lengthens each signal. Where
 * SINR sets are too many, the strongest interferers count as collisions by themselves.
 * \param deployment the nodes and their links
 * \param timing the grid
 * \return the paper's model of the deployment on that grid
 */
Network ToNetwork(const Deployment& deployment, const Timing& timing);

/**
 * \param deployment the nodes and their links
 * \param timetable the turns of one period
 * \return how far each transmission may start early or late without any loss, or nothing if packets
 * are lost even without error
 */
std::optional<Duration> TimingTolerance(const Deployment& deployment, const Timetable& timetable);

/**
 * \param deployment the nodes and their links
 * \param timetable the turns of one period
 * \return how many metres every node may be off without any loss, with all else exact; nothing if
 * the delays do not follow from fixed positions, or packets are lost even without error
 */
std::optional<double> PositionTolerance(const Deployment& deployment, const Timetable& timetable);

/// A transmission that one of its receivers loses.
struct Overlap
{
    /// Why it is lost. Where several apply, the first counts.
    enum class Cause
    {
        HALF_DUPLEX,  ///< the receiver is sending
        INTERFERENCE, ///< other signals overlap it
        TURNAROUND    ///< the receiver sends too shortly before or after it
    };

    size_t entry;             ///< index of the timetable's entry
    uint32_t receiver;        ///< index of the node
    Cause cause;              ///< why
    std::vector<size_t> with; ///< the entries that cause it
};

/**
 * The checker in continuous time. It shares no code with any planner. Signals overlap when less
 * than `margin` of silence lies between them in some sea within the deployment's uncertainty. On
 * tracks, the timetable is taken to run for the whole mission.
 * \param deployment the nodes and their links
 * \param timetable the turns of one period
 * \param margin the least silence between two signals
 * \param most how many losses to look for
 * \return the first `most` losses of one period, one for each entry and receiver
 */
std::vector<Overlap> FindOverlaps(const Deployment& deployment,
                                  const Timetable& timetable,
                                  Duration margin,
                                  size_t most = SIZE_MAX);

/// One transmission of a mission.
struct MissionTurn
{
    size_t phase;  ///< index of the phase
    int64_t round; ///< of that phase, from 0
    size_t entry;  ///< index of its timetable's entry
};

/// A transmission of a mission that one of its receivers loses.
struct MissionLoss
{
    MissionTurn turn;  ///< which
    uint32_t receiver; ///< index of the node
    /// Why; nothing if the receiver is then out of its sender's reach in some sea.
    std::optional<Overlap::Cause> cause;
    std::vector<MissionTurn> with; ///< the transmissions that cause it
};

/**
 * The checker for missions. It follows every signal of every round from where the nodes are as it
 * leaves, so it covers the seams between phases too.
 * \param deployment the nodes, their tracks and their links
 * \param phases in order of time
 * \param margin the least silence between two signals
 * \param most how many losses to look for
 * \return the first `most` losses, in order of time
 */
std::vector<MissionLoss> FindMissionLosses(const Deployment& deployment,
                                           const std::vector<MissionPhase>& phases,
                                           Duration margin,
                                           size_t most = SIZE_MAX);

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_DEPLOYMENT_H
