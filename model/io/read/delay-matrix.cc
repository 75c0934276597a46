// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/delay-matrix.h"

#include "io/read/wrong-table.h"

#include <numeric>

namespace ns3::delaysched
{

namespace
{

/// `order` holds the node of each row, and `place` names the matrix.
void
TakeMatrix(DelayLog& log,
           const std::vector<uint32_t>& order,
           const std::string& place,
           Deployment& site,
           Reading& reading)
{
    const PairValues values = log.Medians(order.size(), order);
    log.SetPaths(values, place, site);
    if (const size_t mirrored = values.MirroredCount(); mirrored > 0)
    {
        reading.warnings.push_back(place + ": " + CountOf(mirrored, "pair has", "pairs have") +
                                   " a delay in one direction only, which is used both ways");
    }
    reading.notes.push_back(place + ": a matrix of " + std::to_string(order.size()) +
                            " nodes, a row per sender, with bare numbers in " +
                            UnitName(log.Column().quantity, log.Column().factor) +
                            log.InWords(values));
}

/// A number, or a string with a unit. Null has no path.
void
AddJsonCell(const JsonValue& cell, const Link& pair, DelayLog& log)
{
    if (cell.raw.is_null())
    {
        return;
    }
    const SheetColumn& column = log.Column();
    const auto place = [&] { return cell.place; };
    if (!cell.raw.is_string() || !WithoutUnit(cell.Text(), column.quantity).second)
    {
        log.Add(pair, cell.Number() * column.factor, false, place);
    }
    else if (column.quantity == Quantity::TIME)
    {
        log.Add(pair, ToSeconds(cell.Time()), true, place);
    }
    else
    {
        log.Add(pair, cell.Measure(Quantity::LENGTH), true, place);
    }
}

void
ReadJsonMatrix(const InputFile& file,
               const JsonValue& value,
               const DelayKeys& keys,
               Deployment& site)
{
    const auto rows = value.Items(site.nodes.empty() ? value.raw.size() : site.nodes.size());
    At(value.place, [&] { RequireAtMost(rows.size(), MAX_NODES, "nodes"); });
    DelayLog log(file, keys, {0, "delay", "delay", Quantity::TIME}, "");
    for (uint32_t sender = 0; sender < rows.size(); ++sender)
    {
        const std::vector<JsonValue> cells = rows[sender].Items(rows.size());
        for (uint32_t receiver = 0; receiver < rows.size(); ++receiver)
        {
            AddJsonCell(cells[receiver], {sender, receiver}, log);
        }
    }
    if (site.nodes.empty())
    {
        site.nodes = NumberedNames(rows.size());
    }
    std::vector<uint32_t> order(rows.size());
    std::iota(order.begin(), order.end(), 0);
    TakeMatrix(log, order, file.path + ": delays", site, file.reading);
}

/// The heading that a matrix's corner stands for, such as "delay (ms)".
std::string
HeadingOfDelayMatrix(const std::string& corner)
{
    const SheetColumn column = SheetQuery{SheetKind::CHANNEL}.Recognise({corner})[0];
    const bool namesValues = column.quantity != Quantity::TEXT;
    REFUSE_IF(namesValues && column.role != "delay",
              "the corner '" + corner + "' says that the matrix holds something else than delays");
    if (namesValues && !column.unknownUnit)
    {
        return corner;
    }
    const Quantity quantity = QuantityOfDelays(PhraseOf(corner));
    const std::string heading = quantity == Quantity::LENGTH ? "range" : "delay";
    // Any corner may end in a unit, as "from/to (ms)" does.
    const std::string unit =
        Trimmed(Replaced(Lowered(corner.substr(corner.find_last_of(" _(/") + 1)), {{")", ""}}));
    return UnitsOf(quantity).count(unit) > 0 ? heading + " (" + unit + ")" : heading;
}

/// For a corner without a known unit, whose numbers would be taken as seconds or metres.
void
CheckUnitOfCorner(const InputFile& file, const std::string& corner, Quantity quantity)
{
    const Phrase words = PhraseOf(corner);
    const SheetColumn column = SheetQuery{SheetKind::CHANNEL}.Recognise({corner})[0];
    const bool foreign = HasWord(words,
                                 "nm|mi|mile|miles|kyd|cables|millis|micros|cs|ps|mins|minutes|"
                                 "hours|samples|ticks|slots|symbols");
    const bool unknown =
        column.unknownUnit &&
        !HasWord(words, "way|trip|oneway|twoway|roundtrip|avg|average|mean|median");
    if (!foreign && !unknown)
    {
        return;
    }
    const std::string doubt = "the unit of the corner '" + corner + "' is unknown";
    const std::string cure = "; write one of " + KnownUnits(quantity) + " in its place";
    // The brackets after a plain "delay" may as well hold a remark.
    REFUSE_IF(foreign || column.claim != Claim::PLAIN, doubt + cure);
    file.Warn(doubt + ", so the delays are taken as seconds" + cure);
}

void
ReadMatrixFile(const InputFile& file, const DelayKeys& keys, Deployment& site)
{
    const MatrixLayout matrix(file.text, keys.quantity);
    const size_t count = matrix.rows.size();
    // A list of three or four pairs may be square too.
    const SheetQuery list{SheetKind::CHANNEL};
    if (!matrix.IsSquare() || !list.RequiredIn(list.Recognise(matrix.header)).empty())
    {
        RefuseOtherContent(file, Content::DELAY_MATRIX);
    }
    REFUSE_IF(
        !matrix.IsSquare(),
        "has " + std::to_string(count) + " rows of up to " + std::to_string(matrix.width) +
            " cells, but a matrix of delays has a row and a column per node, and nothing else but "
            "their names; a list of pairs goes under the key 'channel'");
    REFUSE_IF(!site.nodes.empty() && count != site.nodes.size(),
              "has " + std::to_string(count) + " rows, but the scenario has " +
                  std::to_string(site.nodes.size()) + " nodes");
    const std::string corner = matrix.Corner();
    const PairTable table(file, matrix, HeadingOfDelayMatrix(corner), site.nodes);
    DelayLog log(file, keys, table.Column({"delay"}).value(), corner);
    if (!log.Column().hasUnit)
    {
        CheckUnitOfCorner(file, corner, log.Column().quantity);
    }
    log.AddAll(table);
    TakeMatrix(log, table.Order(), file.path, site, file.reading);
    log.WarnOfTitle(file, matrix.rows[0].line);
}

} // namespace

void
ReadDelayMatrix(const InputFile& file,
                const JsonValue& value,
                const DelayKeys& keys,
                Deployment& site)
{
    if (value.raw.is_string() && !value.Text().empty())
    {
        WithFile(file.Beside(value.Text()), file.reading, ReadMatrixFile, keys, site);
    }
    else
    {
        ReadJsonMatrix(file, value, keys, site);
    }
}

} // namespace ns3::delaysched
