// The shapes of what the server sends.

/** @typedef {string[]} Place The names that lead to a value in the text. */
/** @typedef {[number, number]} Pair */
/** @typedef {number | boolean | string | {word: string} | Entries | Values} Value */
/** @typedef {Value[]} Values */
/** @typedef {{entries: [string, Value][]}} Entries */

/**
 * @typedef {{type: "input" | "inputs" | "number" | "integer" | "scale" | "bool" | "color" | "text"
 *     | "path" | "arguments" | "other"}
 *   | {type: "choice", choices: {name: string, doc: string}[]}
 *   | {type: "tuple", items: Kind[]}
 *   | {type: "list", item: Kind}} Kind
 */

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} doc
 * @property {Kind} kind
 * @property {Value | null} default
 * @property {boolean} required
 * @property {Pair} range
 * @property {Pair | null} slider
 * @property {Pair} count
 */

/**
 * @typedef {object} Declaration
 * @property {string} name
 * @property {string} family
 * @property {string} summary
 * @property {string} doc
 * @property {string} example
 * @property {Field[]} fields
 */

/** @typedef {{name: string, span: Pair, value: Value}} Setting */
/** @typedef {{place: Place, required: boolean, source: number | null, value: Value | null}} Input */
/** @typedef {{index: number, key: string, varying: boolean, format: string}} Result */

/**
 * @typedef {object} GraphNode
 * @property {Place} place
 * @property {Pair} span
 * @property {string | null} kind
 * @property {Input[]} inputs
 * @property {Setting[]} settings
 * @property {Result | null} result
 */

/**
 * @typedef {object} Outline
 * @property {Setting[]} settings
 * @property {Setting[]} parameters
 * @property {GraphNode[]} nodes
 * @property {Input[]} outputs
 */

/**
 * @typedef {object} Problem
 * @property {boolean} error
 * @property {string} message
 * @property {string | null} help
 * @property {string | null} file Set if it is in another file.
 * @property {number | null} line
 * @property {Pair | null} span
 */

/**
 * @typedef {object} Program
 * @property {Pair} size
 * @property {[boolean, boolean]} wrap
 * @property {boolean} animated
 * @property {boolean} terrain Whether the outputs are heights without the finish of a surface.
 * @property {{name: string, result: Result}[]} outputs
 */

/** @typedef {{outline: Outline | null, problems: Problem[], program: Program | null}} Analysis */
/** @typedef {{name: string, text: string}} Source */
/** @typedef {{op: string} & Record<string, unknown>} Edit */
/** @typedef {{text: string, place: Place | null, analysis: Analysis}} Edited */
/** @typedef {{source: Source, program: Program, outline: Outline}} Good A text without errors. */

/**
 * @typedef {object} Setup
 * @property {{kind: "gallery"} | {kind: "file", name: string} | ({kind: "terrain", side: number} & Source)} start
 * @property {string} folder
 * @property {number} changes
 * @property {Declaration[]} catalogue
 * @property {Source[]} gallery
 * @property {Source[]} library The graphs that are built in, by the paths that `Use` takes.
 * @property {{images: {extension: string, depths: number[]}[], targets: string[], meshes: string[]}} exports
 */

export {};
