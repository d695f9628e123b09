//! One run over the processes of `mpirun`.
//!
//! The first process hands out trials one at a time, since they differ a hundredfold in length.
//! It alone saves and prints, and a second thread of it takes trials like any other process.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;
use std::{env, panic, process, thread};

use anyhow::{Context, Result, anyhow, ensure};
use experiment::{Job, Scenario, Sweep};
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};
use mpi::{Rank, Tag, Threading};

const LEADER: Rank = 0;
/// The tags of a reply.
const SUCCESS: Tag = 0;
const FAILURE: Tag = 1;
/// How long the leader sleeps when it has no reply. A blocking receive would spin on a core.
const POLL: Duration = Duration::from_micros(500);

/// The scenario's identity or a finished trial, or else an error's text.
type Reply = Result<Vec<u8>, String>;

/// The processes that a launcher has started together. Dropping it waits for them all.
pub(super) struct Cluster {
    world: SimpleCommunicator,
    _universe: Universe,
}

impl Cluster {
    /// `None` if no MPI launcher started this process.
    pub(super) fn join() -> Result<Option<Self>> {
        let mut signs = super::PROCESS_COUNTS.into_iter().chain(["PMIX_RANK"]);
        if signs.all(|name| env::var_os(name).is_none()) {
            return Ok(None);
        }
        // Unwinding would wait for the other processes, which would wait for this one.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |cause| {
            report(cause);
            process::abort()
        }));
        let (universe, _) =
            mpi::initialize_with_threading(Threading::Funneled).context("cannot start MPI")?;
        Ok(Some(Self {
            world: universe.world(),
            _universe: universe,
        }))
    }

    pub(super) fn leads(&self) -> bool {
        self.world.rank() == LEADER
    }

    /// Runs the trials that the leader asks for, until it dismisses this process.
    pub(super) fn follow(self, scenario: Result<Scenario>) {
        let leader = self.world.process_at_rank(LEADER);
        let send = |reply: Reply| match reply {
            Ok(bytes) => leader.send_with_tag(&bytes[..], SUCCESS),
            Err(text) => leader.send_with_tag(text.as_bytes(), FAILURE),
        };
        send(match &scenario {
            Ok(scenario) => Ok(scenario.identity().into_bytes()),
            Err(error) => Err(format!("{error:#}")),
        });
        while let (&[point, trial], Ok(scenario)) = (&leader.receive_vec::<u64>().0[..], &scenario)
        {
            let point = point as usize;
            send(attempt(scenario, Job { point, trial }));
        }
    }

    /// Hears from every other process, and checks that it has read the same scenario.
    pub(super) fn muster(&self, scenario: Option<&Scenario>) -> Result<()> {
        let identity = scenario.map(|scenario| scenario.identity().into_bytes());
        let replies: Vec<_> = self.followers().map(|rank| self.receive(rank)).collect();
        for (rank, reply) in self.followers().zip(replies) {
            let theirs = reply.map_err(|text| anyhow!("process {rank}: {text}"))?;
            ensure!(
                Some(theirs) == identity,
                "process {rank} has read another scenario; give every process the same files and options"
            );
        }
        Ok(())
    }

    /// As [`Sweep::run`], with its error: that of the first trial in order that fails.
    pub(super) fn run(
        &self,
        scenario: &Scenario,
        sweep: &mut Sweep,
        progress: impl FnMut(u64, u64),
    ) -> Result<()> {
        let (orders, ordered) = mpsc::channel();
        let (reply, replies) = mpsc::channel();
        thread::scope(|scope| {
            scope.spawn(move || {
                let mut jobs = ordered.into_iter();
                jobs.try_for_each(|job| reply.send(attempt(scenario, job)))
            });
            self.hand_out(sweep, orders, &replies, progress)
        })
    }

    fn hand_out(
        &self,
        sweep: &mut Sweep,
        own_orders: Sender<Job>,
        own_replies: &Receiver<Reply>,
        mut progress: impl FnMut(u64, u64),
    ) -> Result<()> {
        let (mut done, total) = sweep.progress();
        let mut pending = sweep.pending().into_iter();
        let mut idle: Vec<_> = (0..self.world.size()).collect();
        let (mut busy, mut failures) = (BTreeMap::new(), BTreeMap::new());
        loop {
            progress(done, total);
            while failures.is_empty()
                && let Some(rank) = idle.pop()
                && let Some(job) = pending.next()
            {
                match rank {
                    LEADER => own_orders.send(job)?,
                    _ => self.order(rank, &[job.point as u64, job.trial]),
                }
                busy.insert(rank, job);
            }
            if busy.is_empty() {
                return failures.into_values().next().map_or(Ok(()), Err);
            }
            let (rank, reply) = self.next_reply(own_replies);
            let job = busy.remove(&rank).context("a process replied unasked")?;
            idle.push(rank);
            let line = reply.map_err(|text| anyhow!(text));
            match line.and_then(|line| Ok(sweep.accept(&line)?)) {
                Ok(()) => done += 1,
                Err(error) => _ = failures.insert(job, error),
            }
        }
    }

    /// Lets the other processes end.
    pub(super) fn dismiss(self) {
        self.followers().for_each(|rank| self.order(rank, &[]));
    }

    fn followers(&self) -> impl Iterator<Item = Rank> + use<> {
        LEADER + 1..self.world.size()
    }

    fn order(&self, rank: Rank, job: &[u64]) {
        self.world.process_at_rank(rank).send(job);
    }

    fn next_reply(&self, own: &Receiver<Reply>) -> (Rank, Reply) {
        loop {
            if let Ok(reply) = own.try_recv() {
                return (LEADER, reply);
            }
            match self.world.any_process().immediate_probe() {
                Some(status) => return (status.source_rank(), self.receive(status.source_rank())),
                None => thread::sleep(POLL),
            }
        }
    }

    fn receive(&self, rank: Rank) -> Reply {
        let (bytes, status) = self.world.process_at_rank(rank).receive_vec();
        match status.tag() {
            SUCCESS => Ok(bytes),
            _ => Err(String::from_utf8_lossy(&bytes).into_owned()),
        }
    }
}

fn attempt(scenario: &Scenario, job: Job) -> Reply {
    let line = scenario.run_one(job).map(String::into_bytes);
    line.map_err(|error| format!("{:#}", anyhow!(error)))
}
