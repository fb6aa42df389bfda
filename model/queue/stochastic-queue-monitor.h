// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_MONITOR_H
#define STOCHASTIC_QUEUE_MONITOR_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "mm1-queue-application.h"
#include "stochastic-queue-metrics.h"

#include "ns3/application-container.h"
#include "ns3/stochastic-batch-means.h"

#include <map>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-queue
 * Measures any queue from four kinds of event, in bounded memory.
 *
 * Time averages are exact from the end of the warm-up to the moment of asking. A waiting time
 * counts when service starts, and a sojourn time at the departure. Under processor sharing and
 * preemption, the waiting time is all of the sojourn beyond the job's own service time, and counts
 * at the departure too.
 *
 * Each estimate is judged as a MeasurementHelper's is, and the two times also by Little's law.
 *
 * The measured time is kept as 1024 to 2048 stretches of equal length, the cells.
 */
class QueueMonitor
{
  public:
    /// The distribution lumps larger numbers of jobs in with this one.
    static constexpr size_t MAX_COUNTED_JOBS = 65535;

    /**
     * @param warmup the time at which measuring starts
     * @param servers what the busy time is divided by
     * @param plannedEnd if it is known, saves the work of growing the batches from one time step
     */
    explicit QueueMonitor(const Time& warmup = Time(),
                          uint32_t servers = 1,
                          const Time& plannedEnd = Time());

    /// Disconnects.
    ~QueueMonitor();

    QueueMonitor(const QueueMonitor&) = delete;
    QueueMonitor& operator=(const QueueMonitor&) = delete;

    /// Follows a station that is empty, and its Servers. Only the time in which it runs is
    /// measured, and only the jobs offered in that time. Either may be destroyed first.
    void Connect(const Ptr<Mm1QueueApplication>& station);

    /// Connect(), for the jobs of one class. The utilization is their share of the servers' time.
    void ConnectClass(const Ptr<Mm1QueueApplication>& station, uint32_t jobClass);

    /// Follows all the stations among @p applications as one system. A job is offered when it
    /// enters that, and departs when it leaves or ends a cycle. Waiting times are still those of
    /// single visits. This monitor can follow nothing else.
    void ConnectNetwork(const ApplicationContainer& applications);

    /// @param job offered at job.arrival
    void NotifyArrival(const Job& job);

    /// @param job the one just offered, which is refused
    void NotifyDrop(const Job& job);

    /// @param job taken by a server at job.serviceStart
    void NotifyServiceStart(const Job& job);

    /// @param job finished at job.departure
    void NotifyDeparture(const Job& job);

    /**
     * Without Connect(), ask before Simulator::Destroy().
     * @param skippedCells how much more to drop as warm-up, see FindWarmup()
     * @return the metrics up to now. One that is 0 only because nothing happened, such as a loss
     * probability without a drop, has no interval. It has a doubt too, unless the stations rule the
     * event out: a drop where the room is unlimited, or a wait where there is no room to wait.
     */
    PerMetric<BatchEstimate> GetEstimates(size_t skippedCells = 0);

    /// @return each metric that exists by its name, and the throughput, as an Experiment returns
    /// them. Their doubts reach the warnings of the ReplicationHelper.
    std::map<std::string, double> GetMetrics();

    /**
     * @param time SOJOURN_TIME or WAITING_TIME
     * @return the seconds by which Little's law, from the number of jobs, gives more than that
     * metric: the part of the jobs that have not left
     */
    double GetLittleGap(QueueMetric time);

    /// @return the departures per second, as GetEstimates() does the other metrics
    BatchEstimate GetThroughput(size_t skippedCells = 0);

    /// @return where MSER-5 cuts the number of jobs, in cells of GetCellLength()
    Truncation FindWarmup();

    /// @return the time that one cell spans
    Time GetCellLength() const;

    /// @return the mean number of jobs in each cell, from the end of the warm-up
    std::vector<double> GetJobsOverTime();

    /// @return the share of the measured time spent with 0, 1, 2... jobs in the system
    std::vector<double> GetDistribution();

    /// @return the time in seconds and the new number of jobs, for the first changes measured
    const std::vector<std::pair<double, double>>& GetSamplePath() const;

    /// @return the departures so far, those in the warm-up included
    uint64_t GetJobsServed() const;

  private:
    friend class ns3::Mm1QueueApplication;

    /// The sums over the open cell, in time steps.
    struct Sums
    {
        double time{0};            //!< its length so far
        double jobTime{0};         //!< the integral of the jobs in the system
        double busyTime{0};        //!< that of the busy servers
        double extraServerTime{0}; //!< that of all servers, less time times the present number
        double sojourn{0};         //!< over the departures
        double departures{0};      //!< their number
        double waiting{0};         //!< over the service starts
        double starts{0};          //!< their number
        double arrivals{0};        //!< jobs offered
        double drops{0};           //!< jobs refused
        double jobSquares{0};      //!< the integral of the square of the jobs in the system
        double queueSquares{0};    //!< likewise, of the jobs that wait
        double busySquares{0};     //!< and of the busy servers
        double sojournSquares{0};  //!< over the departures
        double waitingSquares{0};  //!< over the service starts
        double lostTime{0};        //!< that dropped jobs had spent in the network
    };

    /// Connect(), for one @p jobClass or for all.
    void Follow(const Ptr<Mm1QueueApplication>& station, std::optional<uint32_t> jobClass);

    /// @return what a @p station keeps for this monitor, or the end of its list
    std::vector<Mm1QueueApplication::Watch>::iterator FindWatch(Mm1QueueApplication& station) const;

    /// Counts a job that a @p station has @p taken or dropped.
    void CountOffer(const Mm1QueueApplication& station, const Visit& visit, bool taken);

    /// Counts a job that has waited since @p arrival, and that holds a server from @p now on.
    void CountStart(int64_t now, int64_t arrival);

    /// Counts a job that is done. If it may have been @p delayed, CountStart() was not called.
    void CountDeparture(const Visit& visit, bool leavesNetwork, bool delayed);

    /// Replaces one station's part of the busy servers from @p now on.
    void ChangeBusy(int64_t now, double before, double after);

    /// Takes the jobs and servers of the stations that run, from now on.
    void ReadStations();

    /// Drops a @p station that has stopped, and is being destroyed.
    void Forget(const Mm1QueueApplication* station);

    /// Brings the integrals up to the time step @p now, closing every cell on the way.
    void AdvanceTo(int64_t now);

    /// Integrates up to @p now, which lies in the open cell.
    void Integrate(int64_t now);

    /// AdvanceTo() the simulator's present.
    void CatchUp();

    /// Ends the open cell, or the warm-up.
    void CloseCell();

    /// @return the time steps in a cell before any merging
    int64_t GetSlot() const;

    /// Adds the open cell's sums to the @p series of a @p metric.
    void AddOpenCell(BatchMeans& series, size_t metric) const;

    /// @return whether no station that was offered a job could have made a @p metric other than 0
    bool IsRuledOut(size_t metric) const;

    /// @return the estimate of a @p metric up to now, and before Little's law
    BatchEstimate Conclude(size_t metric, size_t skippedCells) const;

    /// @return the part of each cell in GetLittleGap()
    std::vector<double> ListLittleGaps(QueueMetric time, size_t skippedCells) const;

    /// Reports a time step @p now that lies before m_now, as in a second simulation.
    void RequireSameSimulation(int64_t now) const;

    // What every event touches comes first.
    int64_t m_now{0};                   //!< how far the integrals reach
    int64_t m_cellEnd{0};               //!< where the open cell, or the warm-up, ends
    bool m_measuring{false};            //!< whether the warm-up is over
    bool m_isNetwork{false};            //!< see ConnectNetwork()
    bool m_mayDrop{false};              //!< whether a job has met limited room
    bool m_mayWait{false};              //!< whether one has met room to wait
    uint64_t m_jobs{0};                 //!< in the system now
    double m_busy{0};                   //!< servers now
    uint64_t m_served{0};               //!< see GetJobsServed()
    Sums m_open;                        //!< the open cell
    std::vector<double> m_timeWithJobs; //!< by the number of jobs
    std::vector<std::pair<double, double>> m_samplePath; //!< see GetSamplePath()

    std::vector<Mm1QueueApplication*> m_stations; //!< see Connect()
    bool m_paused{false};                         //!< while none of them runs
    double m_servers;                             //!< for the utilization
    Time m_warmup;     //!< a Time follows Time::SetResolution(), and a number of steps does not
    Time m_plannedEnd; //!< see the constructor
    PerMetric<BatchMeans> m_series; //!< the closed cells
    BatchMeans m_throughput;        //!< likewise
    BatchMeans m_lostTime;          //!< likewise, in a network
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_MONITOR_H
