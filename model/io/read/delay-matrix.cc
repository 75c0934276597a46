// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/delay-matrix.h"

#include "io/read/sheet.h"
#include "io/read/value-range.h"

namespace ns3::delaysched
{

namespace
{

struct DelayMatrix
{
    std::vector<std::vector<Path>> paths;
    Strings names;    ///< if it has any
    std::string unit; ///< of bare numbers, if it is stated
    bool hasUnits = false;
    ValueRange delays{}; ///< but for zeros, which may stand for none

    /// Sets the next cell of the last row. One that is left open has no path.
    void Add(const std::string& place, bool exists, double seconds)
    {
        REFUSE_IF(seconds < 0, place + ": a delay must not be negative");
        paths.back().push_back({exists, At(place, [&] { return FromSeconds(seconds); })});
        const bool own = paths.back().size() == paths.size();
        REFUSE_IF(own && seconds != 0, place + ": a node's delay to itself must be 0");
        if (seconds > 0)
        {
            delays.Take(seconds);
        }
    }

    /// Fills open cells, and a triangle of zeros, from the other direction. \return how many
    size_t Mirror()
    {
        bool lowerIsEmpty = true;
        bool upperIsEmpty = true;
        for (size_t a = 0; a < paths.size(); ++a)
        {
            paths[a][a] = {};
            for (size_t b = 0; b < a; ++b)
            {
                lowerIsEmpty &= paths[a][b].delay.count() == 0;
                upperIsEmpty &= paths[b][a].delay.count() == 0;
            }
        }
        size_t mirrored = 0;
        for (size_t a = 0; a < paths.size(); ++a)
        {
            for (size_t b = 0; b < a; ++b)
            {
                const bool half = lowerIsEmpty != upperIsEmpty;
                const bool fromAbove = half ? lowerIsEmpty : !paths[a][b].exists;
                if (half || paths[a][b].exists != paths[b][a].exists)
                {
                    paths[a][b] = paths[b][a] = fromAbove ? paths[b][a] : paths[a][b];
                    ++mirrored;
                }
            }
        }
        return mirrored;
    }
};

DelayMatrix
MatrixInJson(const JsonValue& value, const std::string& unit, size_t nodes)
{
    const double factor = unit.empty() ? 1 : UnitsOf(Quantity::TIME).at(unit);
    const std::vector<JsonValue> rows = value.Items(nodes == 0 ? value.raw.size() : nodes);
    At(value.place, [&] { RequireAtMost(rows.size(), MAX_NODES, "nodes"); });
    DelayMatrix matrix{{}, {}, unit};
    for (const JsonValue& row : rows)
    {
        matrix.paths.emplace_back();
        for (const JsonValue& cell : row.Items(rows.size()))
        {
            const bool text =
                cell.raw.is_string() && WithoutUnit(cell.Text(), Quantity::TIME).second;
            const double seconds =
                text ? ToSeconds(cell.Time()) : (cell.raw.is_null() ? 0 : cell.Number() * factor);
            matrix.hasUnits |= text;
            matrix.Add(cell.place, !cell.raw.is_null(), seconds);
        }
    }
    return matrix;
}

bool
IsDelay(const std::string& cell)
{
    return HasDigits(cell) && ReadNumber(WithoutUnit(cell, Quantity::TIME).first).has_value();
}

bool
IsLeftOpen(const std::string& cell)
{
    return IsOneOf(Lowered(cell), "|-|na|n/a|nan|inf|null|none");
}

/// Not a title, nor a header of words.
bool
HoldsDelays(const CsvRow& row)
{
    const size_t delays = boost::count_if(row.fields, IsDelay);
    const size_t open = std::count_if(row.fields.begin() + 1, row.fields.end(), IsLeftOpen);
    return IsDelay(row.fields[0]) || (delays > 0 && 2 * (delays + open) >= row.fields.size());
}

/// Whether the first of these rows holds names that are numbers. Only the shape can tell.
bool
BeginsWithNames(const std::vector<CsvRow>& rows, size_t width)
{
    const auto marked = [](const std::string& cell) { return HasAnyOf(cell, ".,s"); };
    if (rows.size() < 3 || std::any_of(rows[0].fields.begin() + 1, rows[0].fields.end(), marked))
    {
        return false;
    }
    const bool cornered = rows.size() == width && !IsDelay(rows[0].fields[0]);
    REFUSE_IF(cornered && IsLeftOpen(rows[0].fields[0]) && IsLeftOpen(SheetColumn{1}.In(rows[1])),
              LineOf(rows[0]) +
                  ": could hold names or delays; write 0 as each node's delay to itself");
    return cornered || rows.size() == width + 1;
}

DelayMatrix
MatrixInFile(const InputFile& file, const std::string& unit)
{
    std::vector<CsvRow> rows = SplitMatrix(file.text);
    const auto body = boost::find_if(rows, HoldsDelays);
    Strings header = body == rows.begin() ? Strings() : body[-1].fields;
    rows.erase(rows.begin(), body);
    size_t width = 0;
    for (const CsvRow& row : rows)
    {
        width = std::max(width, row.fields.size());
    }
    if (BeginsWithNames(rows, width))
    {
        header = rows[0].fields;
        rows.erase(rows.begin());
    }
    const size_t count = rows.size();
    const auto isFraction = [](auto& cell) { return IsDelay(cell) && HasAnyOf(cell, ".,"); };
    const auto named = [](auto& it) { return !IsDelay(it.fields[0]) && !IsLeftOpen(it.fields[0]); };
    REFUSE_IF(
        count < 2 || (width == count ? all_of(rows, named)
                                     : width != count + 1 || isFraction(rows[0].fields[0])),
        "has " + std::to_string(count) + " rows of up to " + std::to_string(width) +
            " cells, but a matrix of delays has a row and a column per node, and nothing else but "
            "their names; a list of pairs goes under the key 'channel'");
    RequireAtMost(count, MOST_HEADINGS, "nodes for a matrix in a file");
    const size_t first = width - count;
    DelayMatrix matrix{{}, first == 0 && header.size() == count ? header : Strings(), unit};
    // The corner may state the unit, as in "delay_ms".
    const auto corner = first > 0 && header.size() == width ? Trimmed(Lowered(header[0])) : "";
    const auto last = Replaced(corner.substr(corner.find_last_of(" _(") + 1), {{")", ""}});
    matrix.unit = unit.empty() && UnitsOf(Quantity::TIME).count(last) > 0 ? last : unit;
    // The columns may name the nodes in another order than the rows.
    const Names columns(Strings(header.end() - std::min(count, header.size()), header.end()));
    const auto at = [&](const CsvRow& row) { return columns.Find(row.fields[0]); };
    if (first > 0 && all_of(rows, at))
    {
        std::stable_sort(rows.begin(), rows.end(), [&](auto& a, auto& b) { return at(a) < at(b); });
    }
    CsvRow headings{rows[0].line, Strings(first, "name")};
    headings.fields.resize(width, matrix.unit.empty() ? "delay" : "delay (" + matrix.unit + ")");
    const char delimiter = HasAnyOf(file.text, ";") ? ';' : ',';
    const Sheet sheet(file, {headings, std::move(rows), delimiter}, {SheetKind::CHANNEL});
    for (const CsvRow& row : sheet.rows)
    {
        matrix.names.insert(matrix.names.end(), first, row.fields[0]);
        matrix.paths.emplace_back();
        for (size_t index = first; index < width; ++index)
        {
            const SheetColumn& column = sheet.columns[index];
            const bool open = IsLeftOpen(column.In(row));
            matrix.hasUnits |= WithoutUnit(column.In(row), Quantity::TIME).second.has_value();
            matrix.Add(LineOf(row) + ", column " + std::to_string(index + 1),
                       !open,
                       open ? 0 : sheet.Number(row, column));
        }
    }
    return matrix;
}

/// The file's names may stand in another order than the scenario's.
void
PutInOrder(const Strings& nodes, DelayMatrix& matrix)
{
    const Names names(nodes);
    Names seen({});
    std::vector<uint32_t> order;
    for (const std::string& name : matrix.names)
    {
        seen.Add(nodes[order.emplace_back(names.IndexOf(name))]);
    }
    const auto written = order.empty() ? decltype(matrix.paths)() : matrix.paths;
    for (size_t a = 0; a < order.size(); ++a)
    {
        for (size_t b = 0; b < order.size(); ++b)
        {
            matrix.paths[order[a]][order[b]] = written[a][b];
        }
    }
}

} // namespace

void
ReadDelays(const InputFile& file, const JsonValue& root, Deployment& deployment)
{
    const Strings units{"s", "ms", "us", "ns"};
    const std::string unit = root.Has("delay_unit") ? units[root["delay_unit"].Choice(units)] : "";
    const JsonValue value = root["delays"];
    const bool apart = value.raw.is_string() && !value.Text().empty();
    const std::string place = apart ? file.Beside(value.Text()) : file.path + ": delays";
    Strings& nodes = deployment.nodes;
    DelayMatrix matrix = apart ? WithFile(place, file.reading, MatrixInFile, unit)
                               : MatrixInJson(value, unit, nodes.size());
    const size_t count = matrix.paths.size();
    if (const size_t mirrored = matrix.Mirror(); mirrored > 0)
    {
        file.reading.warnings.push_back(
            place + ": " + std::to_string(mirrored) +
            " pairs have a delay in one direction only, which is used both ways");
    }
    REFUSE_IF(!nodes.empty() && count != nodes.size(),
              "delays: has " + std::to_string(count) + " rows, but the scenario has " +
                  std::to_string(nodes.size()) + " nodes");
    while (nodes.size() < count)
    {
        const size_t row = nodes.size();
        nodes.push_back(matrix.names.empty() ? std::to_string(row + 1) : matrix.names[row]);
    }
    At(place, [&] { PutInOrder(nodes, matrix); });
    deployment.paths = std::move(matrix.paths);
    const bool stated = !matrix.unit.empty() || matrix.hasUnits;
    file.reading.seconds.cure = stated ? "" : R"(state their unit as in "delay_unit": "ms")";
    file.reading.notes.push_back(place + ": a matrix of " + std::to_string(count) +
                                 " nodes, a row per sender, with bare numbers in " +
                                 (matrix.unit.empty() ? "s" : matrix.unit) +
                                 matrix.delays.Text("delays", " s"));
}

} // namespace ns3::delaysched
