// Stands in for Evidence's configuration, which would fix the site's path when it is compiled.

import { base } from '$app/paths';

// Evidence leaves alone an address that begins with this, so under /data it would miss its own
// /data/manifest.json. No address begins with /data/., and browsers drop the dot.
export const config = { deployment: { basePath: `${base}/.` } };
