import { derived } from 'svelte/store';

/** A store of a page query's rows. `rows` is undefined until they have come. */
export function rowsOf(query) {
  query.fetch();
  // A query looks like an array, which Svelte would take for a list of stores.
  return derived([query], ([state]) => {
    if (state.error) console.error(state.error);
    return {
      error: state.error?.message,
      rows: state.dataLoaded ? Array.from(state, (row) => ({ ...row })) : undefined
    };
  });
}
