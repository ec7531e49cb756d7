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

  try {
    for (;;) {
      console.log("uploaded", (yield take(progress)) as number);
    }
  } finally {
    console.log("hiding the progress bar");
  }
}

await runSaga({}, trackUpload).toPromise();
