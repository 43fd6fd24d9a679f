// The server's messages, as docs/protocol.md describes them.

/** @typedef {{id: number, name: string, local_id?: string, time_s?: number, profile?: PitcherScouting}} Player */
/** @typedef {"weak" | "average" | "good" | "great"} MoveGrade */
/** @typedef {{slide_step_time?: number, slide_step_share?: number, move?: MoveGrade | "", note?: string}} PitcherScouting */
/** @typedef {"mlb" | "college" | "high-school"} Level */
/** A league's own level file. @typedef {{name: string, level: Level}} League */
/** @typedef {"L" | "R" | "S"} Hand */
/** @typedef {"away" | "home"} Side */
/** @typedef {{name: string, abbreviation: string}} Team */
/** @typedef {"runs" | "wins"} Objective */

/**
 * @typedef {object} Situation
 * @property {number} inning
 * @property {"top" | "bottom"} half
 * @property {number} outs
 * @property {number} balls
 * @property {number} strikes
 * @property {number} disengagements
 * @property {Player | null} first
 * @property {Player | null} second
 * @property {Player | null} third
 * @property {Player | null} batter
 * @property {Player | null} pitcher
 * @property {Player | null} catcher
 * @property {(Player | null)[]} [on_deck]
 * @property {Hand} [throws]
 * @property {Hand} [bats]
 * @property {Steals} [defence]
 */

/**
 * @typedef {object} Advice
 * @property {number} lead_ft
 * @property {[number, number]} range_ft
 * @property {number[]} leads_by_disengagements_ft
 * @property {boolean} thin_data
 * @property {boolean} [lead_limited]
 * @property {boolean} [borrowed_slopes]
 * @property {Objective} objective
 * @property {number} throw_chance
 * @property {number} pickoff_chance
 * @property {number | null} throw_beyond_ft
 * @property {number} go_chance
 * @property {number} [pitchout_needs]
 * @property {number} [usual_lead_ft]
 * @property {Record<"runner" | "pitcher" | "catcher", string>} basis
 * @property {string[]} [notes]
 */

/** @typedef {"go" | "run_and_hit" | "runners_choice" | "hold"} Sign */
/** @typedef {{sign: Sign, sign_rule?: string, sign_reason?: string}} Signal */
/** @typedef {Signal & {runner: Player, goes: boolean}} TrailingRunner */
/** @typedef {Signal & {balls: number, strikes: number, lead_ft?: number}} CountAdvice */
/** @typedef {{after_ball: CountAdvice | null, after_strike: CountAdvice | null, best_counts: CountAdvice[]}} NextPitch */

/** An MLB id, or an id on a roster. @typedef {number | string} PlayerID */
/** @typedef {{never: PlayerID[], always: PlayerID[], max_margin: number, third_with_two_out: boolean, caution: "bold" | "normal" | "careful", revision?: number}} Strategy */

/**
 * @typedef {object} StealCall
 * @property {"go" | "hold" | "toss_up"} call
 * @property {Sign} [sign] absent in old logs
 * @property {string} [sign_rule]
 * @property {string} [sign_reason]
 * @property {TrailingRunner} [trailing]
 * @property {Player} runner
 * @property {number} from
 * @property {number} to
 * @property {number} success
 * @property {number} break_even
 * @property {number} gain
 * @property {number} loss
 * @property {Objective} objective
 * @property {string} [reason]
 * @property {number} [worth]
 * @property {string} [batter_basis]
 * @property {boolean} [from_times]
 * @property {Race} [race]
 * @property {Race} [slide_step_race]
 * @property {Record<"runner" | "batter" | "pitcher" | "catcher", string> & {level?: string}} [rests_on]
 * @property {boolean} [unproven] only in old logs
 */

/** @typedef {{share: number, success: number, text: string}} Race */

/**
 * @typedef {object} Info
 * @property {"feed" | "replay" | "scorer" | "simulated"} source
 * @property {string} date
 * @property {string} [start]
 * @property {boolean} [start_tbd]
 * @property {number} [number]
 * @property {Team} away
 * @property {Team} home
 * @property {{free_disengagements: number | null, innings: number, placed_runner: boolean, limit_assumed?: boolean, level?: Level, league?: League}} rules
 */

/**
 * @typedef {object} Update
 * @property {"update"} type
 * @property {string} game
 * @property {string} epoch
 * @property {number} seq
 * @property {string} status
 * @property {string} time
 * @property {Situation | null} situation
 * @property {Advice | null} advice
 * @property {string | null} no_advice
 * @property {StealCall | null} steal_call
 * @property {NextPitch} [next_pitch]
 * @property {Strategy} [strategy]
 * @property {{runner: Player, leads_by_disengagements_ft: number[]} | null} if_batter_reaches
 * @property {number | null} home_win_chance
 * @property {string} caption
 * @property {{kind: string, text: string, tap?: Tap} | null} play
 * @property {number[]} [retracts]
 * @property {string} [tap_id]
 * @property {Scorekeeping} [scorekeeping]
 * @property {{away: number, home: number}} score
 * @property {Info} info
 * @property {string} model
 * @property {string} [model_through]
 * @property {boolean} [stale] only in an HTTP response
 */

/** The advice for a situation of no game. @typedef {Pick<Update, "advice" | "no_advice" | "steal_call" | "next_pitch"> & {situation: Situation, rules: Info["rules"]}} WhatIf */

/** @typedef {{player: Player, throws?: Hand, delivery_time?: number, pop_time?: number} & PitcherScouting} Member */
/** @typedef {{seq: number, kind: "play" | "time" | "edit" | "end" | "undo", text: string}} Action */
/** @typedef {{action?: Action, kept: boolean} & Record<Side, {pitcher: Member, catcher: Member}>} Scorekeeping */

/** @typedef {{type: "heartbeat", game: string, stale: boolean, reason?: "feed" | "store" | "scorer", feed_age_s?: number, as_of?: string}} Heartbeat */

/**
 * Each list runs from 0 to 20 feet in tenths.
 * @typedef {object} Curve
 * @property {Advice} advice
 * @property {StealCall} steal_call
 * @property {NextPitch} next_pitch
 * @property {number[]} throw_chance
 * @property {number[]} pickoff_chance
 * @property {number[]} steal_success
 * @property {number[]} cost
 */

/**
 * @typedef {object} Scouting
 * @property {{advice: Advice, steal_call: StealCall}[]} hitters
 * @property {{throws?: Hand, move_percentile?: number, hold_percentile?: number}} pitcher
 */

/** @typedef {{type: "team", team: Team, game: string | null, side: Side | null}} TeamMessage */

/** Where a runner ended a play. @typedef {"1" | "2" | "3" | "home" | "out"} Destination */
/** @typedef {Partial<Record<"batter" | "1" | "2" | "3", Destination>>} Destinations */
/** @typedef {{at_bat: number, number: number}} PlayKey */
/** @typedef {Partial<Record<"inning" | "outs" | "balls" | "strikes" | "disengagements" | Side, number>> & {half?: string, bases?: string}} Setting */

/**
 * @typedef {object} Tap
 * @property {string} action
 * @property {number} [base]
 * @property {Destinations} [runners]
 * @property {boolean} [time_play]
 * @property {string} [role]
 * @property {Side} [side]
 * @property {string} [name]
 * @property {string} [player]
 * @property {boolean} [amateur]
 * @property {boolean} [pinch_runner]
 * @property {number} [seconds]
 * @property {boolean} [untimed]
 * @property {boolean} [slide_step]
 * @property {number} [slide_step_share]
 * @property {MoveGrade | ""} [move]
 * @property {string} [note]
 * @property {Hand} [throws]
 * @property {Setting} [to]
 * @property {PlayKey} [replaces]
 * @property {PlayKey} [before]
 * @property {string} [id]
 * @property {string} [set_aside] only in a play
 * @property {boolean} [missing_outs] only in a play
 */

/**
 * @typedef {object} CardPlay
 * @property {number} at_bat
 * @property {number} number
 * @property {number} inning
 * @property {"top" | "bottom"} half
 * @property {number} outs
 * @property {string} text
 * @property {boolean} [ends_plate_appearance]
 * @property {Tap} [tap]
 * @property {Player | null} batter
 * @property {Player | null} first
 * @property {Player | null} second
 * @property {Player | null} third
 */

/** @typedef {{epoch: string, seq: number, away: number[], home: number[], plays: CardPlay[]}} Scorecard */

/**
 * @typedef {object} RosterPlayer
 * @property {string} id
 * @property {string} [number]
 * @property {string} [name]
 * @property {number} [order]
 * @property {string} [position]
 * @property {Hand} [bats]
 * @property {Hand} [throws]
 * @property {number} [steal_time]
 * @property {number} [delivery_time]
 * @property {number} [pop_time]
 * @property {number} [usual_lead_ft]
 * @property {string} [plays_like]
 * @property {number} [slide_step_time]
 * @property {number} [slide_step_share]
 * @property {MoveGrade | ""} [move]
 * @property {string} [note]
 * @property {Record<string, number>} [batting]
 * @property {Steals} [running]
 * @property {Steals} [pitching]
 * @property {Steals} [catching]
 */

/** @typedef {{sb?: number, cs?: number, picked_off?: number, reached?: number}} Steals */

/** @typedef {{label: string, name: string, revision: number, level?: Level | "", league?: League, defence?: Steals, players: RosterPlayer[]}} Roster */

/** @typedef {{rosters: Roster[], used: string[], ignored: string[], notes: string[]}} Imported */

/** @typedef {{position: string, scale: number, bg: string, fg: string, accent: string, steals: string, attempts: boolean}} Look */
/** @typedef {Look & {name: string, game: string, team: string, air: "auto" | "in" | "out", item?: string, takes: number, delay: string}} Output */

/**
 * @typedef {object} Picture
 * @property {"lead" | "steal" | "call" | "attempt" | "outlook" | "note" | "cue"} kind
 * @property {string[]} [tags]
 * @property {string} heading
 * @property {string} figure
 * @property {string} unit
 * @property {string} name
 * @property {string} detail
 * @property {{label: string, value: string, lit: boolean}[]} [cells]
 * @property {{label: string, call: string, sign_words?: string, text: string, aside: string}} [strip]
 */

/** A note or a cue. @typedef {{id: string, text: string, importance?: number, retracted?: boolean, current: boolean}} Item */

/**
 * @typedef {object} GraphicMessage
 * @property {Output | null} output
 * @property {string} game
 * @property {Info | null} info
 * @property {string} caption
 * @property {string} fault
 * @property {Picture | null} picture
 * @property {number} [graphics]
 * @property {{notes: Item[], cues: Item[]}} [rundown]
 */

export {};
