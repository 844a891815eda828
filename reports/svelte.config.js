import adapter from '@sveltejs/adapter-static';

// The pages are built once, without data. Each address of a farm's site is a copy of `fallback`.
export default {
  kit: {
    adapter: adapter({ fallback: 'index.html', strict: false }),
    // These two let the site lie under any path.
    paths: { relative: true },
    alias: { '$evidence/config': 'src/components/deployment.js' }
  }
};
