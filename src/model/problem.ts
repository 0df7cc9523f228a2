/** The named problem that a model was built from, so that answers can be given in its terms. */
export type Problem = { readonly kind: "max-cut"; readonly edges: number };
