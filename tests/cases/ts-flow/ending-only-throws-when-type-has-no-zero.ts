const f = (): Date => {}; // want no-missing-return `Date`
