import { END, eventChannel, runSaga, type SagaIterator } from "redux-saga";
import { take } from "redux-saga/effects";

function* trackUpload(): SagaIterator {
  const progress = eventChannel<number>((emit) => {
    const timer = setTimeout(() => {
      emit(50);
      emit(100);
      emit(END);
    }, 2);
    return () => { clearTimeout(timer); };
  });

  for (;;) {
    console.log("uploaded", (yield take(progress)) as number);
  }
  console.log("hiding the progress bar"); // want no-unreachable `console.log("hiding the progress bar");`
}

await runSaga({}, trackUpload).toPromise();
