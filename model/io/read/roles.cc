// SPDX-License-Identifier: GPL-2.0-only

// All the words that headings are read by. doc/scenarios.md lists the main ones.

#include "io/read/roles.h"

#include <iterator>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

Strings
WordList(const char* words)
{
    std::istringstream stream(words);
    return {std::istream_iterator<std::string>(stream), {}};
}

template <typename Meaning>
std::map<std::string, Meaning>
Glossary(std::initializer_list<std::pair<Meaning, const char*>> entries)
{
    std::map<std::string, Meaning> meanings;
    for (const auto& [meaning, words] : entries)
    {
        for (const std::string& word : WordList(words))
        {
            meanings.emplace(word, meaning);
        }
    }
    return meanings;
}

} // namespace

const std::vector<ColumnRole>&
ColumnRoles()
{
    const auto place = [](const char* key, Quantity quantity, const char* is, const char* mayBe) {
        return ColumnRole{SheetKind::POSITIONS, key, quantity, WordList(is), WordList(mayBe)};
    };
    const auto channel = [](const char* key,
                            Quantity quantity,
                            const char* is,
                            const char* lesser = "") {
        return ColumnRole{SheetKind::CHANNEL, key, quantity, WordList(is), {}, WordList(lesser)};
    };
    const auto timetable = [](const char* key, Quantity quantity, const char* is) {
        return ColumnRole{SheetKind::TIMETABLE, key, quantity, WordList(is), {}};
    };
    static const std::vector<ColumnRole> roles{
        place("latitude", Quantity::ANGLE, "latitude lat latitud stla", ""),
        place("longitude", Quantity::ANGLE, "longitude lon long lng longitud stlo", ""),
        place("depth",
              Quantity::LENGTH,
              "depth depths dep dpth down tiefe profondeur profundidad profundidade bathymetry "
              "sounding",
              "pressure pres press dbar prof immersion draft draught stdp bathy d mbsl"),
        place("above_bottom", Quantity::LENGTH, "hab mab masf", ""),
        place("z",
              Quantity::LENGTH,
              "z zpos posz up height altitude alt elevation elev ele stel",
              "h hgt ht level vertical masl"),
        place("x", Quantity::LENGTH, "x xpos posx east easting eastings utme", "e"),
        place("y", Quantity::LENGTH, "y ypos posy north northing northings utmn", "n"),
        // These are told by the words beside "latitude" and "longitude".
        place("latitude_minutes", Quantity::ANGLE, "", ""),
        place("latitude_seconds", Quantity::ANGLE, "", ""),
        place("latitude_hemisphere", Quantity::TEXT, "", ""),
        place("longitude_minutes", Quantity::ANGLE, "", ""),
        place("longitude_seconds", Quantity::ANGLE, "", ""),
        place("longitude_hemisphere", Quantity::TEXT, "", ""),
        place("name",
              Quantity::TEXT,
              "node nodename station name nodeid modem label id address index",
              "stationname stationid stationcode stationno sta stn modemname modemid site sitename "
              "siteid mooring mooringname mooringid platform buoy waypoint stnname stnid stncode "
              "stnno staname staid stacode stationnumber sitecode siteno nodeno nodenumber "
              "platformname platformid buoyname buoyid waypointname wptname pointname locationname "
              "sensorname instrumentname devicename receivername unitname "
              "rxname txname transmittername hydrophonename transducername transpondername "
              "beaconname loggername "
              "vehiclename vehicleid vehicleno vehicle auvname auvid auv uuvname uuvid uuv "
              "usvname usvid usv asvname asvid asv glidername gliderid glider vessel"),
        place("radius", Quantity::LENGTH, "radius watchradius watchcircleradius", ""),
        // time-columns.cc tells these, in tables that hold tracks.
        place("time", Quantity::TEXT, "", ""),
        place("date", Quantity::TEXT, "", ""),
        channel("sender", Quantity::TEXT, "sender src srcindex source from tx txindex transmitter"),
        channel("receiver", Quantity::TEXT, "receiver rx rxindex dst destination to"),
        channel("gain", Quantity::DECIBELS, "gain chgain channelgain"),
        channel("loss", Quantity::DECIBELS, "loss pathloss transmissionloss"),
        channel("delay",
                Quantity::TIME,
                "delay delays chdelay channeldelay propagationdelay",
                "traveltime propagationtime timeofflight flighttime tof owtt onewaydelay "
                "onewaytime onewaytraveltime "
                "rtt rtts twt twtt roundtrip roundtriptime roundtripdelay twowaytime twowaydelay "
                "twowaytraveltime "
                "range ranges slantrange distance distances dist"),
        channel("spread", Quantity::TIME, "spread delayspread chspread"),
        channel("delivery",
                Quantity::FRACTION,
                "delivery deliveryratio deliveryrate pdr prr",
                "success successrate successratio packetdeliveryratio packetdeliveryrate "
                "packetsuccessrate psr"),
        channel("per", Quantity::FRACTION, "per packeterrorrate packeterrorratio packetloss"),
        channel(
            "sent",
            Quantity::COUNT,
            "sent packetssent sentpackets numsent nsent transmitted txcount txpackets ntx numtx",
            "attempts tries trials total"),
        channel("received",
                Quantity::COUNT,
                "received packetsreceived receivedpackets numreceived nreceived recv rcvd "
                "delivered rxcount rxpackets nrx numrx"),
        channel("lost", Quantity::COUNT, "lost packetslost lostpackets numlost nlost"),
        timetable("node", Quantity::TEXT, "node sender from src source tx transmitter"),
        timetable("destination",
                  Quantity::TEXT,
                  "destination destinations dest dst to receiver receivers rx"),
        timetable("link", Quantity::TEXT, "link"),
        timetable("time", Quantity::TIME, "time start starttime txtime sendtime offset t"),
        timetable("slot", Quantity::COUNT, "slot timeslot slotindex slotnumber slotno slotid"),
        timetable("length", Quantity::TIME, "length duration packet packetlength airtime"),
        timetable("end", Quantity::TIME, "end endtime stop"),
        timetable("period", Quantity::TIME, "period cycle cycletime"),
        timetable("phase_start", Quantity::TIME, "phasestart phasestarttime"),
        timetable("rounds", Quantity::COUNT, "rounds")};
    return roles;
}

const ColumnRole&
RoleNamed(const std::string& key)
{
    return *boost::find_if(ColumnRoles(), [&](const ColumnRole& role) { return role.key == key; });
}

Strings
ScenarioRoles()
{
    Strings keys;
    for (const ColumnRole& role : ColumnRoles())
    {
        if (role.sheet != SheetKind::TIMETABLE)
        {
            keys.push_back(role.key);
        }
    }
    return keys;
}

std::vector<Strings>
RequiredRoles(SheetKind sheet)
{
    if (sheet == SheetKind::POSITIONS)
    {
        return {{"x", "y"}, {"latitude", "longitude"}};
    }
    if (sheet == SheetKind::CHANNEL)
    {
        return {{"sender", "receiver", "delay"},
                {"sender", "receiver", "gain"},
                {"sender", "receiver", "loss"},
                {"sender", "receiver", "delivery"},
                {"sender", "receiver", "per"},
                {"sender", "receiver", "received"},
                {"sender", "receiver", "lost"}};
    }
    return {{"node", "time"}, {"link", "time"}, {"node", "slot"}, {"link", "slot"}};
}

std::string
UnitName(Quantity quantity, double factor)
{
    std::string shortest;
    for (const auto& [name, size] : UnitsOf(quantity))
    {
        if (size == factor && (shortest.empty() || name.size() < shortest.size()))
        {
            shortest = name;
        }
    }
    if (shortest == "db")
    {
        return "dB";
    }
    return shortest == "dd" ? "deg" : shortest;
}

std::string
KnownUnits(Quantity quantity)
{
    std::set<double> factors;
    for (const auto& [name, factor] : UnitsOf(quantity))
    {
        factors.insert(factor);
    }
    Strings names;
    for (const double factor : factors)
    {
        names.push_back(UnitName(quantity, factor));
    }
    return Listed(names);
}

const std::map<std::string, double>&
UnitsOf(Quantity quantity)
{
    static const std::map<Quantity, std::map<std::string, double>> units{
        {Quantity::TEXT, {}},
        {Quantity::COUNT, {}},
        {Quantity::LENGTH,
         Glossary<double>({{1, "m metre metres meter meters mbsl"},
                           {1000, "km kilometres kilometers"},
                           {0.01, "cm"},
                           {0.001, "mm"},
                           {0.3048, "ft feet foot"},
                           {0.9144, "yd yards"},
                           {1.8288, "fm fathom fathoms"},
                           {1852, "nmi"}})},
        {Quantity::ANGLE,
         Glossary<double>({{1, "deg degs degree degrees dd"}, {180 / M_PI, "rad radians"}})},
        {Quantity::TIME,
         Glossary<double>(
             {{1, "s sec secs second seconds"},
              {1e-3, "ms msec msecs millisec millisecs millisecond milliseconds"},
              {1e-6, "us µs μs usec usecs microsec microsecs microsecond microseconds"},
              {1e-9, "ns nanoseconds"}})},
        {Quantity::ELAPSED,
         Glossary<double>({{1, "s sec secs second seconds"},
                           {1e-3, "ms msec msecs millis millisecond milliseconds"},
                           {1e-6, "us µs μs usec microseconds"},
                           {1e-9, "ns nanoseconds"},
                           {60, "min mins minute minutes"},
                           {3600, "h hr hrs hour hours"},
                           {86400, "d days"}})},
        {Quantity::DECIBELS, {{"db", 1}}},
        {Quantity::FRACTION, Glossary<double>({{1, "fraction"}, {0.01, "% percent pct"}})},
        {Quantity::SPEED,
         Glossary<double>({{1, "m/s"}, {0.01, "cm/s"}, {1852.0 / 3600, "kn knots"}})}};
    return units.at(quantity);
}

Qualifier
QualifierOf(const std::string& word)
{
    static const std::map<std::string, Qualifier> qualifiers = Glossary<Qualifier>(
        {{Qualifier::FILLER,
          "in of at the from to decimal dec wgs wgs84 nad83 etrs89 epsg gps utm pos position coord "
          "coords coordinate location point local positive below above under sea surface level "
          "mean msl bsl nominal geodetic"},
         {Qualifier::INSTRUMENT,
          "instrument instr inst deployment deploy deployed sensor modem node transducer "
          "hydrophone receiver transmitter transponder beacon device logger vehicle antenna tx rx"},
         {Qualifier::WATER,
          "water bottom bot btm seafloor seabed floor bed bathymetry bathymetric bathy sounding "
          "ocean lake total anchor chart charted ground"},
         {Qualifier::EXTREME, "min max minimum maximum top upper lower start end"},
         {Qualifier::HEMISPHERE,
          "hem hemi hemis hemisphere ns ew dir direction ref ind indicator sign cardinal"},
         {Qualifier::OTHER,
          "error err uncertainty unc accuracy acc precision resolution std stdev stddev sd sigma "
          "variance rms qc qa flag quality status source method datum unit units zone rating "
          "rated velocity vel speed accel current wind wave swell tide geoid secchi thermocline "
          "layer link name id type time date note comment description"}});
    const auto found = qualifiers.find(word);
    return found == qualifiers.end() ? Qualifier::UNKNOWN : found->second;
}

char
AngleLetterOf(const std::string& word)
{
    static const auto letters = Glossary<char>({{'d', "deg degs degree degrees"},
                                                {'m', "min mins minute minutes"},
                                                {'"', "sec secs second seconds"},
                                                {'s', "s"},
                                                {'S', "south"},
                                                {'N', "n north"},
                                                {'E', "e east"},
                                                {'W', "w west"},
                                                {'+', "nmea"}});
    if (const auto found = letters.find(word); found != letters.end())
    {
        return found->second;
    }
    // Patterns: dd.ddd, ddmm.mmm, dms
    if (!MadeOf(word, "dms") || !std::is_sorted(word.begin(), word.end()))
    {
        return 0;
    }
    if (word[0] == word.back())
    {
        return word[0] == 's' ? '"' : word[0];
    }
    const bool withMinutes = word[0] == 'd' && HasAnyOf(word, "m");
    return withMinutes ? '+' : '\0';
}

std::string
WithPlainMarks(std::string text)
{
    static const auto marks = Glossary<const char*>({{"°", "º ˚ ⁰"},
                                                     {"'", "′ ’ ‘ ´"},
                                                     {"\"", "″ ” “"},
                                                     {"-", "− –"},
                                                     {" ", "\xc2\xa0 \xe2\x80\xaf"}});
    for (const auto& [mark, plain] : marks)
    {
        text = Replaced(std::move(text), {{mark, plain}});
    }
    return text;
}

} // namespace ns3::delaysched
