// SPDX-License-Identifier: GPL-2.0-only

#include "sweep-points.h"

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "deployment/uncertainty.h"
#include "io/csv.h"
#include "io/read/scenario-keys.h"
#include "plan/forecast.h"
#include "sim/sources.h"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <set>

namespace ns3::delaysched
{

namespace
{

constexpr size_t MAX_ROWS = 200000;
/// Digits that give a double back as it was.
constexpr int EXACT_DIGITS = 17;

bool
IsOfActualSea(const std::string& key)
{
    return key.substr(0, key.find('.')) == "actual";
}

/// Whether the key sets an option of the comparison, and nothing of its scenario.
bool
IsOfRun(const std::string& key)
{
    return key == "load" || key == "burst" || key == "batch" || key == "clock_error" ||
           IsOfActualSea(key);
}

/// From "position=25m+speed=15" or "exact" to a list with commas, which here part the values.
std::string
UncertaintyList(std::string value)
{
    for (size_t index = 0; index + 1 < value.size(); ++index)
    {
        if (value[index] == '+' && std::isalpha(static_cast<unsigned char>(value[index + 1])) != 0)
        {
            value[index] = ',';
        }
    }
    return value == "exact" ? "position=0,speed=0,clock=0,delay=0,motion=0" : value;
}

uint32_t
PacketCountIn(const std::string& value)
{
    const Rational count = Rational::Parse(value);
    if (count.Denominator() != 1 || count < 1)
    {
        throw InputError("'" + value + "' is not a whole number above 0");
    }
    RequireAtMost(count.Numerator(), MAX_BURST, "packets at a time");
    return count.Numerator();
}

void
SetRunKey(const std::string& key, const std::string& value, SweepPoint& point)
{
    SimulationOptions& simulation = point.options.simulation;
    if (key == "load")
    {
        char* end = nullptr;
        const double decimal = std::strtod(value.c_str(), &end);
        Traffic& traffic = simulation.traffic;
        traffic.load = *end == '\0' ? decimal : Rational::Parse(value).ToDouble();
        traffic.kind =
            traffic.kind == Traffic::Kind::SATURATED ? Traffic::Kind::POISSON : traffic.kind;
        RequireValidLoad(traffic);
        point.options.solve.load = traffic.load;
    }
    else if (key == "burst")
    {
        point.options.burst = PacketCountIn(value);
    }
    else if (key == "batch")
    {
        point.options.solve.batch = simulation.batch = PacketCountIn(value);
    }
    else if (key == "clock_error")
    {
        simulation.clockOffset = ParseDuration(value);
    }
    else
    {
        simulation.actual = simulation.actual.value_or(UncertaintyOf(point.deployment));
        SetUncertainty(*simulation.actual,
                       key == "actual" ? UncertaintyList(value)
                                       : key.substr(key.find('.') + 1) + "=" + value);
    }
}

/// What Compare would find only in the middle of a sweep.
void
CheckPoint(const SweepPoint& point)
{
    const SimulationOptions& simulation = point.options.simulation;
    if (simulation.actual)
    {
        CheckUncertainty(point.deployment, *simulation.actual, "actual");
    }
    if (simulation.batch > 1 && simulation.traffic.kind == Traffic::Kind::SATURATED)
    {
        throw InputError("batch: needs a load");
    }
    DemandWeights(point.deployment, point.options.solve);
}

template <typename Value, typename Format>
Variation
VariationOf(const char* key, const std::vector<Value>& values, const Format& format)
{
    Variation variation{key, std::vector<std::string>(values.size())};
    std::transform(values.begin(), values.end(), variation.values.begin(), format);
    return variation;
}

/// A key's heading. The released ones hold some keys' values already, and `links` is their number.
std::string
ColumnOf(const std::string& key)
{
    return key == "load" || key == "burst" ? "" : key == "links" ? "links.kind" : key;
}

} // namespace

SweepPoints::SweepPoints(const Sweep& sweep)
    : m_sweep(sweep)
{
    const size_t scenarios = sweep.scenarios.size() + sweep.sources.size();
    if (scenarios == 0 || RowsPerPoint() == 0)
    {
        throw InputError("a sweep needs a scenario and a MAC");
    }
    const auto number = [](double value) { return Figures(value, EXACT_DIGITS); };
    AddDimension(VariationOf("clock_error", sweep.clockOffsets, FormatDuration), "");
    AddDimension(VariationOf("load", sweep.loads, number), "");
    AddDimension(VariationOf("burst", sweep.bursts, number), "");
    AddDimension({"", std::vector<std::string>(scenarios)}, "");
    AddDimension(VariationOf("packet", sweep.packets, FormatDuration), "");
    for (auto each = sweep.variations.rbegin(); each != sweep.variations.rend(); ++each)
    {
        const std::set<std::string> distinct(each->values.begin(), each->values.end());
        if (each->key.empty() || distinct.empty() || distinct.count("") > 0 ||
            distinct.size() < each->values.size())
        {
            throw InputError("vary: '" + each->key +
                             "': give a key, and values that differ and are not empty");
        }
        AddDimension(*each, ColumnOf(each->key));
    }
    m_count *= std::max<size_t>(1, sweep.seeds.size());
    RequireAtMost(m_count * RowsPerPoint(), MAX_ROWS, "rows in a sweep");
    for (size_t point = 0; point < m_count; ++point)
    {
        if (const Site site = SiteAt(point); m_sites.count(site) == 0)
        {
            m_sites.emplace(site, Read(site));
        }
        CheckPoint(PointAt(point));
    }
}

void
SweepPoints::AddDimension(Variation variation, const std::string& column)
{
    if (variation.values.empty())
    {
        return;
    }
    for (const Dimension& other : m_dimensions)
    {
        if (other.key == variation.key)
        {
            throw InputError("vary: the key '" + other.key + "' is given twice");
        }
    }
    m_count *= variation.values.size();
    RequireAtMost(m_count * RowsPerPoint(), MAX_ROWS, "rows in a sweep");
    m_dimensions.push_back({std::move(variation), column});
}

size_t
SweepPoints::RowsPerPoint() const
{
    const ComparisonOptions& options = m_sweep.base;
    const auto unlisted = [&](MacKind kind, size_t brought) {
        const size_t listed = std::count(options.macs.begin(), options.macs.end(), kind);
        return brought - std::min(brought, listed);
    };
    return options.macs.size() + unlisted(MacKind::CUSTOM, options.customMacs.size()) +
           unlisted(MacKind::GIVEN, options.givenPlans.size());
}

std::vector<std::string>
SweepPoints::Columns() const
{
    std::vector<std::string> columns;
    for (const Dimension& dimension : m_dimensions)
    {
        columns.insert(columns.begin(), dimension.column.empty() ? 0 : 1, dimension.column);
    }
    return columns;
}

std::vector<size_t>
SweepPoints::IndicesOf(size_t point) const
{
    // Seeds vary slowest, so that consecutive shards take equally long.
    std::vector<size_t> indices;
    for (const Dimension& dimension : m_dimensions)
    {
        indices.push_back(point % dimension.values.size());
        point /= dimension.values.size();
    }
    indices.push_back(point);
    return indices;
}

uint64_t
SweepPoints::SeedAt(size_t point) const
{
    return m_sweep.seeds.empty() ? m_sweep.base.solve.seed : m_sweep.seeds[IndicesOf(point).back()];
}

SweepPoints::Site
SweepPoints::SiteAt(size_t point) const
{
    Site site;
    auto& [scenario, seed, keys] = site;
    const std::vector<size_t> indices = IndicesOf(point);
    for (size_t index = 0; index < m_dimensions.size(); ++index)
    {
        const Dimension& dimension = m_dimensions[index];
        if (dimension.key.empty())
        {
            scenario = indices[index];
        }
        else if (!IsOfRun(dimension.key))
        {
            keys.emplace(keys.begin(), dimension.key, dimension.values[indices[index]]);
        }
    }
    const size_t given = m_sweep.scenarios.size();
    seed =
        scenario >= given && IsDrawnFromSeed(m_sweep.sources[scenario - given]) ? SeedAt(point) : 1;
    return site;
}

std::pair<std::string, Deployment>
SweepPoints::Read(const Site& site) const
{
    const auto& [scenario, seed, keys] = site;
    const size_t given = m_sweep.scenarios.size();
    std::string name =
        scenario < given ? m_sweep.scenarios[scenario].first : m_sweep.sources[scenario - given];
    ReadingOptions options;
    options.seed = seed;
    bool exact = false;
    for (const auto& [key, value] : keys)
    {
        if (scenario >= given && SetSiteKey(name, key, value))
        {
            continue;
        }
        exact = exact || (key == "uncertainty" && value == "exact");
        options.keys.emplace_back(key, key == "uncertainty" ? UncertaintyList(value) : value);
    }
    Deployment deployment;
    if (scenario < given)
    {
        deployment = m_sweep.scenarios[scenario].second;
        Reading reading;
        for (const auto& [key, value] : options.keys)
        {
            SetKey(deployment, key, value, reading);
        }
    }
    else if (m_sweep.read)
    {
        deployment = m_sweep.read(name, options);
    }
    else if (const auto read = ReadScenario(name, options).deployment)
    {
        deployment = *read;
    }
    else
    {
        throw InputError(name + ": the link form has no geometry, so it cannot be simulated");
    }
    if (exact)
    {
        deployment.radii.clear();
    }
    RequireSimulable(deployment);
    return {name, At(name, [&] { return Completed(deployment); })};
}

SweepPoint
SweepPoints::PointAt(size_t point) const
{
    const auto& [name, deployment] = m_sites.at(SiteAt(point));
    SweepPoint result{name, deployment, m_sweep.base, {}};
    const std::vector<size_t> indices = IndicesOf(point);
    for (size_t index = m_dimensions.size(); index-- > 0;)
    {
        const Dimension& dimension = m_dimensions[index];
        const std::string& value = dimension.values[indices[index]];
        if (IsOfRun(dimension.key))
        {
            At(dimension.key, [&] { SetRunKey(dimension.key, value, result); });
        }
        result.values.insert(result.values.end(), dimension.column.empty() ? 0 : 1, value);
    }
    ComparisonOptions& options = result.options;
    if (!m_sweep.seeds.empty())
    {
        options.solve.seed = options.simulation.run = SeedAt(point);
    }
    options.solve.limits.threads = 1;
    options.solve.limits.progress = nullptr;
    // The CSV has no columns for these.
    options.lightLoad = false;
    options.loadCurves = false;
    return result;
}

} // namespace ns3::delaysched
