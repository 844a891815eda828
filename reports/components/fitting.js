// Keeps a table within its page, whatever the length of the names in it.

/** Anything longer than an interval, such as "-100.0 to +100.0", is a name or a phrase. */
const SHORT_CHARACTERS = 16;

/** From the roomiest to the tightest. Listing.svelte has the styles. */
const FITS = ['roomy', 'close', 'wrapped', 'broken'];

/** Gives a listing the first fit that shows every column. */
export function fit(listing) {
  // Evidence keeps a second copy in a dialog, for the full screen.
  const table = listing.querySelector('.scrollbox:not(dialog *)');
  if (!table) return;
  for (const cell of table.querySelectorAll('td')) {
    cell.toggleAttribute('data-long', cell.textContent.trim().length > SHORT_CHARACTERS);
  }
  for (const each of FITS) {
    listing.dataset.fit = each;
    if (table.scrollWidth <= table.clientWidth) return;
  }
}

/** An action that fits a listing again when it is sorted or paged, or its font arrives. */
export function fitted(listing) {
  const update = () => fit(listing);
  const rows = new MutationObserver(update);
  rows.observe(listing, { childList: true, characterData: true, subtree: true });
  document.fonts.ready.then(update);
  return { destroy: () => rows.disconnect() };
}
