// SPDX-License-Identifier: GPL-2.0-only

// What test.py runs in an ns-3 tree: all that depends on the ns-3 release.

#include "ns3/delay-sched-experiment.h"
#include "ns3/simulator.h"
#include "ns3/test.h"
#include "ns3/uan-net-device.h"

namespace ns3::delaysched
{

namespace
{

Deployment
Triangle(Medium medium)
{
    const Duration hop = ParseDuration(medium == Medium::RADIO ? "1us" : "1s");
    Deployment triangle;
    triangle.nodes = {"A", "B", "C"};
    triangle.paths.assign(3, std::vector<Path>(3, {true, hop}));
    triangle.medium = medium;
    triangle.slot = hop;
    return triangle;
}

Deployment
WithSinr(Deployment deployment)
{
    deployment.interference.model = Interference::Model::SINR;
    deployment.interference.idealReceiver = true;
    return deployment;
}

class ComparisonCase : public TestCase
{
  public:
    ComparisonCase(const std::string& name, std::function<Deployment()> make, double utilisation)
        : TestCase(name),
          m_make(std::move(make)),
          m_utilisation(utilisation)
    {
    }

  private:
    void DoRun() override
    {
        const std::vector<RunResult> runs = Compare(m_make());
        const std::vector<double> expected{m_utilisation, 0.9, 0.5};
        for (size_t mac = 0; mac < expected.size(); ++mac)
        {
            NS_TEST_EXPECT_MSG_EQ_TOL(runs[mac].utilisation,
                                      expected[mac],
                                      expected[mac] / 100,
                                      ToString(runs[mac].mac));
            NS_TEST_EXPECT_MSG_EQ(runs[mac].total.Lost(), 0U, ToString(runs[mac].mac));
        }
    }

    std::function<Deployment()> m_make;
    double m_utilisation;
};

class CollisionCase : public TestCase
{
  public:
    CollisionCase()
        : TestCase("colliding packets are lost, also those of one sender")
    {
    }

  private:
    void DoRun() override
    {
        for (const Deployment& triangle : {Triangle(Medium::ACOUSTIC),
                                           Triangle(Medium::RADIO),
                                           WithSinr(Triangle(Medium::RADIO))})
        {
            const RunResult run = Simulate(
                PlanFromSchedule(triangle,
                                 ChooseTiming(triangle),
                                 Schedule::FromRows({"100", "100", "000", "010", "000", "000"})));
            NS_TEST_EXPECT_MSG_GT(run.total.sent, 0U, "nothing was sent");
            NS_TEST_EXPECT_MSG_EQ(run.links[0].Lost() + run.links[1].Lost(),
                                  2 * run.links[3].sent,
                                  "A's packets overlap");
            NS_TEST_EXPECT_MSG_EQ(run.links[3].Lost(), 0U, "B's packets arrive alone");
        }
    }
};

class RivalCase : public TestCase
{
  public:
    RivalCase()
        : TestCase("ALOHA and CW run with inaudible nodes, and account for every packet")
    {
    }

  private:
    void DoRun() override
    {
        ComparisonOptions options;
        options.macs = {MacKind::ALOHA, MacKind::CW};
        options.simulation.traffic = {Traffic::Kind::POISSON, 1, {}};
        Deployment line = LineDeployment(4, 1);
        line.flows = {{0, 4}};
        for (const RunResult& run : Compare(line, options))
        {
            NS_TEST_EXPECT_MSG_GT(run.flows[0].received, 0U, ToString(run.mac));
            NS_TEST_EXPECT_MSG_EQ(run.total.offered,
                                  run.total.received + run.total.Lost(),
                                  ToString(run.mac));
        }
    }
};

class DelaySchedSuite : public TestSuite
{
  public:
    DelaySchedSuite()
        : TestSuite("delay-sched")
    {
        AddTestCase(new ComparisonCase(
            "the 4-hop line",
            [] { return LineDeployment(4, 2); },
            2));
        AddTestCase(new ComparisonCase(
            "the triangle in water",
            [] { return Triangle(Medium::ACOUSTIC); },
            1.5));
        AddTestCase(new ComparisonCase(
            "the triangle in water, SINR",
            [] { return WithSinr(Triangle(Medium::ACOUSTIC)); },
            1.5));
        AddTestCase(new ComparisonCase(
            "the triangle on radio",
            [] { return Triangle(Medium::RADIO); },
            1.5));
        AddTestCase(new ComparisonCase(
            "the triangle on radio, SINR",
            [] { return WithSinr(Triangle(Medium::RADIO)); },
            1.5));
        AddTestCase(new CollisionCase);
        AddTestCase(new RivalCase);
    }
};

DelaySchedSuite g_suite;

} // namespace

} // namespace ns3::delaysched
