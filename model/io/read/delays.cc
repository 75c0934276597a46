// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/delays.h"

#include "io/read/value-range.h"

#include <set>

namespace ns3::delaysched
{

namespace
{

/// A bare number up to this may be milliseconds or metres, and so is a slip and past no limit.
constexpr double LARGEST_WITHOUT_UNIT = 1000.0 * MAX_SECONDS;

constexpr const char* READ_AS_ONE_WAY =
    R"(, but the delays are read as one way; say which they are with "round_trips": true or false)";

/// As "delay from RTT" does, which may be halved already. "RTT from/to" does not.
bool
NamesItsOrigin(const std::string& heading)
{
    const size_t from = Lowered(heading).find("from");
    return from != std::string::npos && !SpeaksOfRoundTrips(heading.substr(0, from)) &&
           !HasWord(PhraseOf(heading), "to");
}

bool
SpeaksOfDistances(const std::string& title)
{
    const Phrase words = PhraseOf(title);
    return HasWord(words, "range|ranges|distance|distances") &&
           QuantityOfDelays(words) == Quantity::LENGTH;
}

} // namespace

DelayKeys::DelayKeys(const JsonValue& root)
{
    if (root.Has("delay_unit"))
    {
        const Strings units{"s", "ms", "us", "ns", "m", "km"};
        unit = units[root["delay_unit"].Choice(units)];
        quantity = UnitsOf(Quantity::TIME).count(unit) > 0 ? Quantity::TIME : Quantity::LENGTH;
    }
    if (root.Has("round_trips"))
    {
        roundTrips = root["round_trips"].Boolean();
    }
}

DelayLog::DelayLog(const InputFile& file,
                   const DelayKeys& keys,
                   SheetColumn column,
                   const std::string& heading)
    : m_reading(file.reading),
      m_column(std::move(column)),
      m_roundTrips(
          keys.roundTrips.value_or(SpeaksOfRoundTrips(heading) && !NamesItsOrigin(heading))),
      m_waysStated(keys.roundTrips.has_value())
{
    if (!m_waysStated && !m_roundTrips &&
        (HintsAtRoundTrips(heading) || SpeaksOfRoundTrips(heading)))
    {
        file.Warn("'" + heading + "' may hold round trips" + READ_AS_ONE_WAY);
    }
    if (keys.unit.empty())
    {
        return;
    }
    const double factor = UnitsOf(keys.quantity).at(keys.unit);
    const std::string own =
        "'" + heading + "' is in " + UnitName(m_column.quantity, m_column.factor);
    // A unit can mend a table's scale, but cannot turn its metres into time.
    if (m_column.hasUnit && m_column.quantity != keys.quantity)
    {
        file.Warn(own + ", so the delay_unit " + keys.unit + " is not used");
        return;
    }
    if (m_column.hasUnit && m_column.factor != factor)
    {
        file.Warn(own + ", but is read in the delay_unit " + keys.unit);
    }
    if (m_column.quantity == Quantity::LENGTH && keys.quantity == Quantity::TIME)
    {
        file.Warn("'" + heading + "' names a distance, but is read as a time in the delay_unit " +
                  keys.unit);
    }
    m_column.quantity = keys.quantity;
    m_column.factor = factor;
    m_column.hasUnit = true;
    m_column.unknownUnit = false;
}

void
DelayLog::Add(const Link& pair,
              double value,
              bool cellHasUnit,
              const std::function<std::string()>& place)
{
    const bool isTime = m_column.quantity == Quantity::TIME;
    const std::string_view what = isTime ? "delay" : "distance";
    REFUSE_IF(value < 0, place() + ": a " + std::string(what) + " must not be negative");
    if (pair.sender == pair.receiver)
    {
        REFUSE_IF(value != 0, place() + ": a node's " + std::string(what) + " to itself must be 0");
        return;
    }
    m_cellsHaveUnits |= cellHasUnit;
    const double oneWay = m_roundTrips ? value / 2 : value;
    if (isTime && oneWay > MAX_SECONDS)
    {
        REFUSE_IF(!m_column.hasUnit && !cellHasUnit && value <= LARGEST_WITHOUT_UNIT,
                  place() + ": the delays are taken as seconds, but " + Figures(value) +
                      " s is too long; " + UnitCure());
        throw LimitError(place() + ": a time may be at most " + std::to_string(MAX_SECONDS) + " s");
    }
    m_samples.push_back({pair, oneWay});
}

void
DelayLog::AddAll(const PairTable& table)
{
    m_ofList = !table.IsMatrix();
    // A ping that failed has a timeout, or a zero, in place of its delay.
    const SheetColumns outcomes = m_ofList ? table.sheet.Best("delivery") : SheetColumns();
    const auto hasFailed = [&](const PairCell& cell) {
        return !outcomes.empty() && IsOneOf(Lowered(outcomes[0].In(cell.row)), "0|no|false");
    };
    std::set<std::pair<uint32_t, uint32_t>> answered;
    table.ForEachCell(m_column, [&](const PairCell& cell) {
        if (!outcomes.empty() && !hasFailed(cell))
        {
            answered.emplace(cell.pair.sender, cell.pair.receiver);
        }
    });
    table.ForEachCell(m_column, [&](const PairCell& cell) {
        if (hasFailed(cell) && answered.count({cell.pair.sender, cell.pair.receiver}) > 0)
        {
            return;
        }
        Add(cell.pair, table.NumberIn(cell), Sheet::StatesUnit(cell.row, cell.column), [&] {
            return table.PlaceOf(cell);
        });
        if (cell.pair.sender != cell.pair.receiver)
        {
            m_samples.back().line = cell.row.line;
        }
    });
}

void
DelayLog::WarnOfTitle(const InputFile& file, size_t end) const
{
    if (m_column.quantity == Quantity::TIME && !m_column.hasUnit && !m_cellsHaveUnits)
    {
        if (const size_t line = file.FirstLineThat(SpeaksOfDistances, end); line > 0)
        {
            file.Warn("line " + std::to_string(line) +
                      ": speaks of distances, but the values are read as seconds; " + UnitCure());
        }
    }
    if (m_waysStated || m_roundTrips)
    {
        return;
    }
    if (const size_t line = file.FirstLineThat(SpeaksOfRoundTrips, end); line > 0)
    {
        file.Warn("line " + std::to_string(line) + ": speaks of round trips" + READ_AS_ONE_WAY);
    }
}

PairValues
DelayLog::Medians(uint32_t nodes, const std::vector<uint32_t>& order)
{
    PairValues values(nodes, std::move(m_samples), PairValues::Average::MEDIAN);
    values.DropTriangleOfZeros(order);
    values.Mirror();
    return values;
}

void
DelayLog::SetPaths(const PairValues& values, const std::string& place, Deployment& site) const
{
    const bool isTime = m_column.quantity == Quantity::TIME;
    const uint32_t nodes = values.NodeCount();
    site.paths.assign(nodes, std::vector<Path>(nodes, Path{false}));
    for (uint32_t node = 0; node < nodes; ++node)
    {
        site.paths[node][node] = {};
    }
    for (const PairSample& sample : values.All())
    {
        const Duration delay = isTime ? FromSeconds(sample.value) : Duration{};
        site.paths[sample.pair.sender][sample.pair.receiver] = {true, delay};
    }
    m_reading.delays = {place, m_roundTrips, m_waysStated, {}, values.Scatters()};
    if (!isTime)
    {
        m_reading.delays.metres = values.All();
    }
    if (!m_column.hasUnit && !m_cellsHaveUnits)
    {
        (isTime ? m_reading.seconds : m_reading.distances).cure = UnitCure();
    }
}

std::string
DelayLog::InWords(const PairValues& values) const
{
    ValueRange range;
    for (const PairSample& sample : values.All())
    {
        range.Take(sample.value);
    }
    const bool isTime = m_column.quantity == Quantity::TIME;
    return (m_roundTrips ? "; round trips, halved" : "") +
           (isTime ? range.Text("delays", " s") : range.Text("distances", " m")) +
           values.AveragingInWords();
}

std::string
DelayLog::UnitCure() const
{
    const auto stating = [&](const std::string& unit) {
        return m_ofList ? ColumnsOption("delay", m_column.Stating(unit))
                        : R"("delay_unit": ")" + unit + "\"";
    };
    if (m_column.quantity == Quantity::LENGTH)
    {
        return "state their unit as in " + stating("km");
    }
    return "state their unit as in " + stating("ms") + ", or as in " + stating("m") +
           " if they are distances";
}

void
ApplySpeed(Deployment& site, Reading& reading)
{
    const MeasuredDelays& measured = reading.delays;
    const double speed = SpeedOf(site);
    // Completed refuses such a speed.
    if (measured.metres.empty() || !(speed > 0))
    {
        return;
    }
    ValueRange delays;
    for (const PairSample& distance : measured.metres)
    {
        const double seconds = distance.value / speed;
        site.paths[distance.pair.sender][distance.pair.receiver].delay =
            At(measured.place + ": " + LinkName(site, distance.pair),
               [&] { return FromSeconds(seconds); });
        delays.Take(seconds);
    }
    reading.notes.push_back(measured.place + ": distances, divided by the speed of " +
                            Figures(speed, 10) + " m/s" + delays.Text("delays", " s"));
}

} // namespace ns3::delaysched
