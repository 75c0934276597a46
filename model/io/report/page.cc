// SPDX-License-Identifier: GPL-2.0-only

#include "io/report/page.h"

#include <filesystem>

namespace ns3::delaysched
{

namespace
{

constexpr const char* STYLE = R"(
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #111; background: white; max-width: 1180px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.5em; overflow-wrap: anywhere; }
h2 { font-size: 1.15em; margin: 1.6em 0 .2em; border-bottom: 1px solid #ccc; }
#finding { font-size: 1.15em; }
p { margin: .3em 0 .8em; max-width: 52em; }
figure, .table { display: inline-block; vertical-align: top; margin: 0 1.5em 1em 0; max-width: 100%; break-inside: avoid; }
figure > svg { display: block; max-width: 100%; height: auto; }
.table { overflow: auto; max-height: 32em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .15em .7em; border-bottom: 1px solid #e4e4e4; text-align: left; }
.r { text-align: right; }
@media print { button { display: none; } .table { max-height: none; } }
)";

constexpr const char* SCRIPT = R"(
for (const button of document.querySelectorAll('figure > button')) {
  button.addEventListener('click', () => {
    const svg = button.previousElementSibling;
    const link = document.createElement('a');
    const text = new XMLSerializer().serializeToString(svg);
    link.href = URL.createObjectURL(new Blob([text], {type: 'image/svg+xml'}));
    link.download = svg.firstChild.textContent.replace(/\W+/g, '-').toLowerCase() + '.svg';
    link.click();
  });
}
)";

std::string
RowOf(const std::vector<std::string>& cells, const std::string& alignment, const std::string& tag)
{
    std::string row = "<tr>";
    for (size_t column = 0; column < cells.size(); ++column)
    {
        row.append("<")
            .append(tag)
            .append(alignment[column] == 'r' ? " class='r'>" : ">")
            .append(Escaped(cells[column]))
            .append("</")
            .append(tag)
            .append(">");
    }
    return row + "</tr>\n";
}

/// A file's name without its folder and ending; "line:4,2" and its like stay whole.
std::string
SiteNameOf(const std::string& scenario)
{
    const std::filesystem::path path(scenario);
    return scenario.find(':') != std::string::npos && !path.has_parent_path()
               ? scenario
               : path.stem().string();
}

} // namespace

std::string
Versions()
{
    return "delay-sched " DELAY_SCHED_VERSION ", ns-3." + std::to_string(DELAY_SCHED_NS3_MINOR);
}

Page::Page(std::string kind, Provenance provenance)
    : m_kind(std::move(kind)),
      m_provenance(std::move(provenance))
{
}

void
Page::Finding(const std::string& text)
{
    m_body.insert(0, text.empty() ? "" : "<p id='finding'>" + Escaped(text) + "</p>\n");
}

void
Page::Section(const std::string& heading, const std::string& explanation)
{
    m_body += "<h2>" + Escaped(heading) + "</h2>\n<p>" + Escaped(explanation) + "</p>\n";
}

void
Page::Add(const Table& table)
{
    if (table.rows.empty())
    {
        return;
    }
    m_body += "<div class='table'><table id='" + Escaped(table.id) + "'>\n" +
              (table.headings.empty() ? "" : RowOf(table.headings, table.alignment, "th"));
    for (const auto& row : table.rows)
    {
        m_body += RowOf(row, table.alignment, "td");
    }
    m_body += "</table></div>\n";
}

void
Page::Add(const Figure& figure)
{
    m_body += "<figure>" + figure.ToSvg() + "<button>Save as SVG</button></figure>\n";
}

std::string
Page::ToHtml() const
{
    const std::string site = SiteNameOf(m_provenance.scenario);
    const std::string title = Escaped(site.empty() ? m_kind : site);
    Page whole = *this;
    whole.Section(
        "How this page was made",
        "A seed repeats a result when the solver has a work budget instead of a time limit.");
    whole.Add(Table{"provenance",
                    {},
                    "ll",
                    {{"scenario", m_provenance.scenario},
                     {"seed", std::to_string(m_provenance.seed)},
                     {"versions", Versions()},
                     {"command", m_provenance.command}}});
    return "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'><meta name='viewport' "
           "content='width=device-width, initial-scale=1'><link rel='icon' "
           "href='data:,'>\n<title>" +
           title + "</title>\n<style>" + STYLE + "</style></head>\n<body><h1>" + title + "</h1>\n" +
           whole.m_body + "<script>" + SCRIPT + "</script></body></html>\n";
}

} // namespace ns3::delaysched
