// SPDX-License-Identifier: GPL-2.0-only

// What the readers make of a file is checked here once, for all formats. The deployment is not yet
// completed, and Completed refuses what is impossible.

#include "io/read/plausibility.h"

#include "deployment/contacts.h"
#include "deployment/uncertainty.h"
#include "io/read/value-range.h"
#include "io/read/written-tracks.h"

#include <boost/pending/disjoint_sets.hpp>

namespace ns3::delaysched
{

namespace
{

/// Metres. Survey heights of a surface buoy are off by about this much.
constexpr double HIGHEST_AFLOAT = 1;
constexpr double DEEPEST_SEA = 11000;
/// Metres; few acoustic modems reach so far. In seconds, it is the milliseconds of a site of 30 m.
constexpr double LONGEST_PATH_IN_WATER = 30e3;
/// Metres; farther than a geostationary satellite.
constexpr double LONGEST_PATH_ON_RADIO = 100e6;
/// Metres; less than a transducer measures.
constexpr double SMALLEST_SITE = 0.05;
/// Nodes coincide if their coordinates agree to this many metres.
constexpr double COINCIDENT_METRES = 0.01;
/// No site in degrees is wider. More would put tanks and pools in metres under suspicion.
constexpr double WIDEST_SITE_DEGREES = 10;
/// Nodes around an exact (0, 0) are taken for degrees only if they lie closer than this.
constexpr double NARROWEST_TANK_METRES = 0.1;
/// Bent rays and a wrong speed explain less than this ratio between two figures for one path.
constexpr double WIDEST_DISAGREEMENT = 3;
/// From this multiple of what the positions give, delays look like round trips. Bent rays and a
/// wrong speed add far less.
constexpr double LEAST_ROUND_TRIP_RATIO = 1.7;
/// Metres. Distances without a unit that are all shorter may well be kilometres.
constexpr double SMALLEST_SITE_IN_METRES = 30;
/// Sound is slower than this in air, and faster in any water.
constexpr double SLOWEST_IN_WATER = 1000;
/// Of a delay. Noise and drift move a reading by less, so one that lies farther off may be false.
constexpr double WIDEST_TRUE_SCATTER = 0.1;
/// A fleet may well wait for less than this, and to plan that wait costs little.
constexpr Duration SHORTEST_ODD_PAUSE = std::chrono::minutes(10);
constexpr size_t MOST_NODES_NAMED = 6;

struct PlausibilityCheck
{
    const std::string& source;
    const Deployment& site;
    Reading& reading;
    uint32_t count = site.nodes.size();
    double speed = SpeedOf(site);
    bool inWater = site.medium == Medium::ACOUSTIC && speed >= SLOWEST_IN_WATER &&
                   speed < 2 * SLOWEST_IN_WATER;
    bool placed = site.positions.size() == count;
    bool allHear = site.interference.model == Interference::Model::ALL && site.paths.empty();

    /// Refuses a table's x and y that are likelier degrees than metres, and warns if they may be.
    void CheckMetres() const
    {
        double extent = 0;
        Position far;
        const std::vector<Position> places = AllPlacesOf(site);
        for (const auto& [x, y, z] : places)
        {
            extent = std::max(extent, std::abs(std::remainder(x - site.positions[0].x, 360)));
            extent = std::max(extent, std::abs(std::remainder(y - site.positions[0].y, 360)));
            far = {std::max(far.x, std::abs(x)), std::max(far.y, std::abs(y))};
        }
        const auto& [axes, cure] = reading.metres;
        if (cure.empty() || std::max(far.x, far.y) > 360 || std::min(far.x, far.y) > 90)
        {
            return;
        }
        const auto any = [&](const auto& holds) { return any_of(places, holds); };
        const bool fractional =
            any([](auto& at) { return std::fmod(at.x, 1) != 0 || std::fmod(at.y, 1) != 0; });
        const bool fine =
            any([](auto& at) { return std::abs(std::remainder(at.x * 1000, 1)) > 1e-6; });
        const bool hasOrigin = any([](auto& at) { return at.x == 0 && at.y == 0; });
        const bool narrow = extent <= WIDEST_SITE_DEGREES;
        const bool clustered = extent < 1 || (narrow && std::max(far.x, far.y) > 3 * extent);
        const bool likely = fractional && (hasOrigin ? extent < NARROWEST_TANK_METRES : clustered);
        REFUSE_IF(likely && !axes.empty(), axes + " look like degrees; " + cure);
        const bool possible = narrow ? fractional || !hasOrigin : fine && !hasOrigin;
        if (likely || (possible && !axes.empty()))
        {
            reading.warnings.push_back((axes.empty() ? source + ": the positions" : axes) +
                                       " are read as metres, but could be degrees; " + cure);
        }
    }

    void CheckCoincidence() const
    {
        std::map<std::array<double, 3>, uint32_t> nodeAt;
        const bool listed = !reading.nodeFile.empty();
        Strings coinciding;
        for (uint32_t node = 0; node < count; ++node)
        {
            // Vehicles may well set out from one place.
            if (Moves(site, node))
            {
                continue;
            }
            const auto cell = [](double metres) { return std::round(metres / COINCIDENT_METRES); };
            const auto [x, y, z] = site.positions[node];
            const auto [first, alone] = nodeAt.insert({{cell(x), cell(y), cell(z)}, node});
            if (!alone)
            {
                coinciding.push_back((listed ? reading.nodePlaces[node] : "") + "'" +
                                     site.nodes[first->second] + "' and '" + site.nodes[node] +
                                     "' coincide; are depths or minutes missing?");
            }
        }
        WarnOfFirst(listed ? reading.nodeFile : source, coinciding, reading);
    }

    /// Times that count from something else than the mission's start leave it empty.
    void CheckTimesOfTracks() const
    {
        std::vector<TimeSpan> legs;
        std::vector<bool> endsEarly(count);
        for (uint32_t node = 0; node < site.tracks.size(); ++node)
        {
            const std::vector<TrackPoint>& track = site.tracks[node];
            for (size_t point = 1; point < track.size(); ++point)
            {
                if (Distance(track[point - 1].position, track[point].position) != 0)
                {
                    legs.push_back({track[point - 1].time, track[point].time});
                    endsEarly[node] = track[point].time <= Duration::zero();
                }
            }
        }
        WarnOf([&](uint32_t node) { return endsEarly[node]; },
               "moving only before 0 s, and so fixed at the track's end",
               "a mission starts at 0 s, so count the times from there");
        std::sort(legs.begin(), legs.end(), [](auto& a, auto& b) { return a.from < b.from; });
        Duration end{};
        TimeSpan pause{};
        for (const TimeSpan& leg : legs)
        {
            if (leg.from - end > pause.until - pause.from)
            {
                pause = {end, leg.from};
            }
            end = std::max(end, leg.until);
        }
        if (pause.until - pause.from >= std::max(SHORTEST_ODD_PAUSE, end / 2))
        {
            Warn("nothing moves from " + FormatDuration(pause.from) + " to " +
                 FormatDuration(pause.until) + ", which is most of the tracks' time; " +
                 (pause.from == Duration::zero()
                      ? "plain numbers count from 0, so subtract the start from them, or write "
                        "times of day as 10:15:30"
                      : "check the times, and give dates if they pass midnight"));
        }
    }

    void CheckPlacesInWater() const
    {
        const std::vector<Position>& places = site.positions;
        const auto flies = [&](uint32_t node) {
            return reading.HeightOf(site, node) > HIGHEST_AFLOAT;
        };
        WarnOf(flies, "above the sea, in the air", reading.heights.cure);
        // Where the signal has a reach, CheckHearing names the strays.
        const double most = WIDEST_DISAGREEMENT * LONGEST_PATH_IN_WATER;
        const auto far = [&](uint32_t node) {
            return allHear && Distance(places[node], places[0]) > most;
        };
        WarnOf(far,
               "more than " + Figures(most / 1000) + " km from '" + site.nodes[0] +
                   "', yet taken to hear it",
               "check the coordinates and their units, or give the interference a range");
        const auto deep = [&](uint32_t node) {
            return reading.HeightOf(site, node) < -DEEPEST_SEA;
        };
        WarnOf(deep, "deeper than any sea", "check the unit of the depths");
    }

    void CheckPaths() const
    {
        ValueRange metres;
        ValueRange losses;
        std::string doubt;
        for (uint32_t a = 0; a < site.paths.size(); ++a)
        {
            for (uint32_t b = 0; b < count; ++b)
            {
                if (const Path& path = site.paths[a][b]; a != b && path.exists)
                {
                    metres.Take(ToSeconds(path.delay) * speed);
                    losses.Take(-path.gainDb);
                    if (doubt.empty())
                    {
                        doubt = DoubtOnDelay(a, b);
                    }
                }
            }
        }
        const auto& [header, cure] = reading.decibels;
        REFUSE_IF(!cure.empty() && losses.most > 0 && losses.most <= 1,
                  header + "every loss lies between 0 and 1, but the column is read in dB. " +
                      cure);
        if (metres.most > LongestPlausiblePath() && !reading.seconds.cure.empty())
        {
            doubt = "the delays are taken as seconds, so the longest stands for " +
                    Figures(metres.most / 1000, 4) + " km; " + reading.seconds.cure;
        }
        else if (metres.most > 0 && metres.most < SMALLEST_SITE_IN_METRES &&
                 !reading.distances.cure.empty())
        {
            doubt = "the distances are taken as metres, so the longest is " +
                    Figures(metres.most, 4) + " m; " + reading.distances.cure;
        }
        else if (inWater && metres.most > 0 && metres.most < SMALLEST_SITE)
        {
            doubt = "the longest delay stands for " + Figures(metres.most, 2) +
                    R"( m of water; on radio, give "medium": "radio")";
        }
        // Even in a duct, a signal spreads over a cylinder.
        else if (!cure.empty() && losses.most > 0 && losses.least < 10 * std::log10(metres.least))
        {
            doubt = "a loss of " + Figures(losses.least) +
                    " is read in dB, but spreading alone takes more. " + cure;
        }
        if (!doubt.empty())
        {
            Warn(doubt);
        }
        if (reading.lacksGains && site.interference.model == Interference::Model::SINR)
        {
            Warn("the channel table has no gain or loss in dB, so the SINR follows from the "
                 "distances that its delays stand for");
        }
    }

    /// Warns of round trips that were taken as one way, or the reverse.
    void CheckWays() const
    {
        const MeasuredDelays& measured = reading.delays;
        if (!placed || measured.place.empty() || measured.waysStated)
        {
            return;
        }
        std::vector<double> ratios;
        for (uint32_t a = 0; a < count; ++a)
        {
            for (uint32_t b = 0; b < count; ++b)
            {
                const double metres = Distance(site.positions[a], site.positions[b]);
                if (site.paths[a][b].exists && metres > 0)
                {
                    ratios.push_back(ToSeconds(site.paths[a][b].delay) * speed / metres);
                }
            }
        }
        if (ratios.empty())
        {
            return;
        }
        std::sort(ratios.begin(), ratios.end());
        const double ratio = ratios[ratios.size() / 2];
        const double factor = measured.halved ? 1 / ratio : ratio;
        if (factor >= LEAST_ROUND_TRIP_RATIO && factor <= WIDEST_DISAGREEMENT)
        {
            Warn("the delays are " + Figures(ratio, 2) + " times what the positions give; " +
                 (measured.halved ? R"(if they were halved before, give "round_trips": false)"
                                  : R"(if they are round trips, give "round_trips": true)"));
        }
    }

    /// Warns where a log's delays lie farther from their median than the plan allows for.
    void CheckScatter() const
    {
        const Uncertainty uncertainty = UncertaintyOf(site);
        const bool ofDistances = !reading.delays.metres.empty();
        Strings pairs;
        double widest = 0;
        Strings strays;
        for (const auto& [pair, scatter, weight, line] : reading.delays.scatters)
        {
            const double seconds = ofDistances ? scatter / speed : scatter;
            const double metres =
                RadiusOf(site, pair.sender) + RadiusOf(site, pair.receiver) +
                ToSeconds(site.paths[pair.sender][pair.receiver].delay) * uncertainty.speed;
            if (seconds > ToSeconds(uncertainty.delay + TICK) + metres / speed)
            {
                pairs.push_back(LinkName(site, pair));
                widest = std::max(widest, seconds);
                const Duration delay = site.paths[pair.sender][pair.receiver].delay;
                if (seconds > WIDEST_TRUE_SCATTER * ToSeconds(delay))
                {
                    strays.push_back("line " + std::to_string(line));
                }
            }
        }
        if (pairs.empty())
        {
            return;
        }
        // In whole microseconds, rounded up but for the noise of the last bits.
        const double micros = std::ceil(std::min<double>(widest, MAX_SECONDS) * 1e6 - 1e-4);
        const std::string time = FormatDuration(FromSeconds(micros / 1e6));
        const std::string cure = strays.empty() ? "to plan for that"
                                                : "if a reading is false, delete its row (" +
                                                      Listed(strays, MOST_NODES_NAMED) +
                                                      "); to plan for true scatter";
        reading.warnings.push_back(reading.delays.place + ": the delays of " +
                                   Listed(pairs, MOST_NODES_NAMED) + " scatter by up to " + time +
                                   " around their median, more than the uncertainty; " + cure +
                                   ", give --uncertainty delay=" + time);
    }

    double LongestPlausiblePath() const
    {
        if (site.medium == Medium::RADIO)
        {
            return LONGEST_PATH_ON_RADIO;
        }
        return inWater ? LONGEST_PATH_IN_WATER : HUGE_VAL;
    }

    /// Empty if the delay suits the positions, or else the way back.
    std::string DoubtOnDelay(uint32_t a, uint32_t b) const
    {
        const double length = ToSeconds(site.paths[a][b].delay) * speed;
        const double other = placed ? Distance(site.positions[a], site.positions[b])
                                    : ToSeconds(site.paths[b][a].delay) * speed;
        const auto delay = [&] {
            return "the delay of " + LinkName(site, {a, b}) + ", " +
                   FormatDuration(site.paths[a][b].delay) + ", stands for " + Figures(length, 4) +
                   " m";
        };
        if (other == 0)
        {
            if (length > 0 || placed)
            {
                return "";
            }
            return delay() + "; if they never hear each other, leave the cell or the row out, with "
                             "null in JSON";
        }
        if (std::max(length, other) <= WIDEST_DISAGREEMENT * std::min(length, other))
        {
            return "";
        }
        return delay() + (placed ? ", but their positions for " : ", but the way back for ") +
               Figures(other, 4) + " m";
    }

    /// In every sea, and on tracks at some time.
    bool Hear(uint32_t sender, uint32_t receiver) const
    {
        return IsMission(site) ? !ContactsOf(site, {sender, receiver}).empty()
                               : Decodable(site, FaintestPath(site, sender, receiver));
    }

    /// Where the links are not listed, a node without any would be left out in silence.
    void CheckHearing() const
    {
        if (!site.links.empty() || allHear || (site.paths.empty() && !placed))
        {
            return;
        }
        boost::disjoint_sets_with_storage<> islands(count);
        const auto joined = [&](auto a, auto b) {
            return islands.find_set(a) == islands.find_set(b);
        };
        std::vector<bool> heard(count);
        std::vector<size_t> sizes(count);
        for (uint32_t a = 0; a < count; ++a)
        {
            for (uint32_t b = 0; b < count; ++b)
            {
                if (a != b && !(heard[a] && joined(a, b)) && Hear(a, b))
                {
                    heard[a] = true;
                    islands.union_set(a, b);
                }
            }
        }
        for (uint32_t node = 0; node < count; ++node)
        {
            ++sizes[islands.find_set(node)];
        }
        const auto size = [&](uint32_t node) { return sizes[islands.find_set(node)]; };
        uint32_t home = 0;
        for (uint32_t node = 0; node < count; ++node)
        {
            if (size(node) > size(home))
            {
                home = node;
            }
        }
        const auto mute = [&](uint32_t node) { return size(home) > 1 && !heard[node]; };
        WarnOf(mute,
               "heard by nobody, and so without a link",
               "the results are for the other nodes");
        WarnOf([&](uint32_t node) { return size(node) > 1 && !joined(node, home); },
               "cut off from '" + site.nodes[home] + "' and the nodes that it reaches",
               "no link joins the two");
    }

    void Warn(const std::string& text) const
    {
        reading.warnings.push_back(source + ": " + text);
    }

    /// Names the nodes for which it holds.
    template <typename Holds>
    void WarnOf(const Holds& holds, const std::string& what, const std::string& cure) const
    {
        Strings names;
        for (uint32_t node = 0; node < count; ++node)
        {
            if (holds(node))
            {
                names.push_back("'" + site.nodes[node] + "'");
            }
        }
        if (!names.empty())
        {
            Warn(what + ": " + Listed(names, MOST_NODES_NAMED) + "; " + cure);
        }
    }
};

} // namespace

void
CheckPlausibility(const std::string& source, const Deployment& deployment, Reading& reading)
{
    for (const std::string& name : deployment.nodes)
    {
        At(source, [&] { RequireAtMost(name.size(), LONGEST_NAME, "bytes in a node's name"); });
        const size_t zero = name.find('\0');
        REFUSE_IF(zero < name.size(),
                  source + ": the name '" + name.substr(0, zero) + "' goes on with a zero byte");
    }
    const PlausibilityCheck check{source, deployment, reading};
    check.CheckMetres();
    if (check.count < 2 || check.count > MAX_NODES || !(check.speed > 0))
    {
        return;
    }
    CheckTrackSpeeds(source, deployment, reading);
    check.CheckTimesOfTracks();
    if (check.placed)
    {
        check.CheckCoincidence();
    }
    if (check.placed && check.inWater)
    {
        check.CheckPlacesInWater();
    }
    check.CheckPaths();
    check.CheckWays();
    check.CheckScatter();
    try
    {
        check.CheckHearing();
    }
    catch (const Error&)
    {
        // A path is impossibly long. Completed says so, and names the node.
        return;
    }
}

} // namespace ns3::delaysched
