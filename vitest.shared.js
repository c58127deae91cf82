// Tests import sibling packages from source, so that they see an edit without a build.
const conditions = ["@ks/source", "node", "import", "default"];

export default {
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true },
  },
};
