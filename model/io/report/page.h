// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_PAGE_H
#define DELAY_SCHED_PAGE_H

#include "io/report/figure.h"
#include "io/write/result-tables.h"

namespace ns3::delaysched
{

/// A report: one HTML file that needs nothing else.
class Page
{
  public:
    /// Titled by the scenario's name, or without one by `kind`, such as "Schedule".
    Page(std::string kind, Provenance provenance);

    /// What the page shows, in a sentence or two. It stands first.
    void Finding(const std::string& text);
    void Section(const std::string& heading, const std::string& explanation);
    /// A table without rows is left out.
    void Add(const Table& table);
    void Add(const Figure& figure);
    std::string ToHtml() const;

  private:
    std::string m_kind;
    Provenance m_provenance;
    std::string m_body;
};

/// The module's version, and the ns-3 release that it was built with.
std::string Versions();

} // namespace ns3::delaysched

#endif // DELAY_SCHED_PAGE_H
