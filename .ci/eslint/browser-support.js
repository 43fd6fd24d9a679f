// An ESLint rule that checks scripts against one browser, using MDN's compatibility data.
// eslint-plugin-compat is not enough: it misses AbortSignal.timeout, and every method of an instance.

import data from "@mdn/browser-compat-data" with { type: "json" };

/** @typedef {{browser: string, version: number, ownNames?: string[]}} Target */
/** @typedef {Record<string, any>} Feature a node of MDN's tree */

const OWNERS = { ...data.api, ...data.javascript.builtins };

/** @param {Feature} feature @param {Target} target */
function isSupported(feature, { browser, version }) {
  // A node with no data of its own only groups others.
  if (!feature.__compat) return true;
  return [feature.__compat.support[browser]].flat().some((support) => {
    const isStandard = !support.prefix && !support.alternative_name && !support.flags && !support.version_removed;
    return isStandard && parseFloat(String(support.version_added).replace("≤", "")) <= version;
  });
}

/**
 * Returns the member names that the browser lacks. A script has no types, so members are matched by name:
 * one is missing if an interface of the browser gains it later, and no interface has it already.
 * @param {Target} target
 */
function missingMembers(target) {
  const missing = new Set();
  const present = new Set();
  for (const owner of Object.values(OWNERS).filter((owner) => isSupported(owner, target))) {
    for (const [name, member] of Object.entries(owner)) {
      if (name !== "__compat") (isSupported(member, target) ? present : missing).add(name);
    }
  }
  return new Set([...missing].filter((name) => !present.has(name)));
}

/** @type {import("eslint").Rule.RuleModule} */
export default {
  meta: {
    schema: [{ type: "object", required: ["browser", "version"] }],
    messages: { missing: "{{name}} is not in {{browser}} {{version}}." },
  },
  create(context) {
    const [target] = context.options;
    const missing = missingMembers(target);
    for (const name of target.ownNames ?? []) missing.delete(name);
    const report = (node, name) => context.report({ node, messageId: "missing", data: { name, ...target } });

    return {
      Program(program) {
        const scope = context.sourceCode.getScope(program);
        for (const { identifier } of [...scope.through, ...scope.variables.flatMap((variable) => variable.references)]) {
          const feature = OWNERS[identifier.name] ?? data.api.Window[identifier.name];
          if (feature && !isSupported(feature, target)) report(identifier, identifier.name);
        }
      },
      "MemberExpression[computed=false]"(node) {
        const { name } = node.property;
        const owner = OWNERS[node.object.name];
        const asStatic = owner?.[`${name}_static`] ?? owner?.[name];
        const isMissing = asStatic ? !isSupported(asStatic, target) : missing.has(name);
        // A missing member is allowed if it is followed by ?., since the script then works without it.
        const isGuarded = node.parent.optional && (node.parent.object === node || node.parent.callee === node);
        if (isMissing && !isGuarded) report(node.property, name);
      },
    };
  },
};
