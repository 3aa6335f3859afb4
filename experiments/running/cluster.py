"""Trials on a Dask cluster. Each Dask worker keeps a bench, and takes one case at a time."""

import logging
import pickle
import queue
import threading
import time
import uuid
import warnings
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from experiments.running.bench import Bench, CaseTrials, Event, Finished, Listener
from experiments.running.failures import LOST_WORKER, TrialError

_CONNECT_SECONDS = 10
_WATCH_SECONDS = 0.5


class Cluster:
    """The client's side. Dask runs the trials of a lost worker again elsewhere."""

    def __init__(self, address: str, listener: Listener) -> None:
        try:
            import distributed
        except ImportError:
            raise ValueError("--scheduler needs treecover's dask extra") from None
        if not address.strip():
            raise ValueError("--scheduler needs an address, such as tcp://10.0.0.1:8786")
        # Dask would log a lost scheduler with a traceback; `run` reports it in one line.
        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise ValueError(f"no Dask scheduler answers at {address}: {error}") from None
        self._listener = listener
        self._news: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._topic = f"treecover-{uuid.uuid4()}"
        self._client.subscribe_topic(self._topic, lambda news: self._news.put(news[1]))
        if not self._client.nthreads():
            warnings.warn(f"the scheduler at {address} has no workers yet; waiting", stacklevel=1)

    def run(self, trials_by_case: Iterable[CaseTrials]) -> None:
        running = {}
        for trials in trials_by_case:
            # As bytes, or Dask would look for tasks in the tuples.
            arguments = pickle.dumps(trials), self._client.id, self._topic
            future = self._client.submit(_run_trials, *arguments, pure=False)
            future.add_done_callback(self._news.put)
            running[future] = trials
        while running:
            news = self._news.get()
            if isinstance(news, bytes):
                self._listener(pickle.loads(news))
            else:
                # What was streamed may still be on its way, so the result repeats it.
                for finished in _result(news, running.pop(news)):
                    self._listener(finished)

    def close(self) -> None:
        self._client.close()


def _result(future: Any, trials: CaseTrials) -> list[Finished]:
    import distributed

    try:
        return pickle.loads(future.result())
    except distributed.KilledWorker:
        columns = TrialError("crashed", LOST_WORKER).row()
        return [Finished(trial.key, columns, None) for trial in trials]
    except distributed.CancelledError:
        raise ValueError("the Dask scheduler was lost; repeat the command to go on") from None
    except ImportError as error:
        raise ValueError(f"a Dask worker lacks treecover or one of its needs: {error}") from None


class _Station:
    """The Dask worker's side: a bench that lasts as long as the run's client is connected."""

    turn = threading.Lock()
    by_client: "dict[str, _Station]" = {}  # noqa: RUF012 (one for the process)

    def __init__(self, client: str, topic: str) -> None:
        import distributed

        self.finished: list[Finished] = []
        self.bench = Bench(self._tell)
        self._client, self._topic = client, topic
        self._worker = distributed.get_worker()
        threading.Thread(target=self._watch, args=[distributed.get_client()], daemon=True).start()

    def _tell(self, event: Event) -> None:
        if isinstance(event, Finished):
            self.finished.append(event)
        self._worker.log_event(self._topic, pickle.dumps(event))

    def _watch(self, connection: Any) -> None:
        client = self._client
        with suppress(Exception):
            while connection.run_on_scheduler(
                lambda dask_scheduler: client in dask_scheduler.clients
            ):
                time.sleep(_WATCH_SECONDS)
        self.bench.interrupt()
        with self.turn:
            self.bench.close()
            del self.by_client[client]


def _run_trials(trials: bytes, client: str, topic: str) -> bytes:
    with _Station.turn:
        if client not in _Station.by_client:
            _Station.by_client[client] = _Station(client, topic)
        station = _Station.by_client[client]
        station.finished = []
        station.bench.run([pickle.loads(trials)])
        return pickle.dumps(station.finished)
