import { channel, runSaga, type SagaIterator, type Task } from "redux-saga";
import { fork, join, put, take } from "redux-saga/effects";

function* resizeAlbum(photos: string[]): SagaIterator {
  const pending = channel<string>();

  const worker = (yield fork(function* (): SagaIterator {
    for (;;) {
      const photo = (yield take(pending)) as string; // want no-unclosed-range `take(pending)`
      console.log("resized", photo);
    }
  })) as Task;

  for (const photo of photos) yield put(pending, photo);
  yield join(worker);
  console.log("album ready");
}

await runSaga({}, resizeAlbum, ["beach.jpg", "dunes.jpg"]).toPromise();
