import adapter from '@sveltejs/adapter-static';

// The pages are built once, without data. Each address of a farm's site is a copy of this file.
export default { kit: { adapter: adapter({ fallback: 'index.html', strict: false }) } };
