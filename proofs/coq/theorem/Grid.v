(** Any network can be moved onto the lines through the terminals, and gets no longer
    (proofs/ranks.md, step 1). *)
Require Export Strips.

(** * Networks of bars, which go right or up *)

Definition span (s : segment) := extent true s + extent false s.

Definition on_bar (bars : list segment) p q :=
  upright p q /\ exists s, In s bars /\ upright (fst s) (snd s) /\ below (fst s) p /\ below q (snd s).

Inductive climbs bars : point -> point -> Prop :=
| on_top p : climbs bars p p
| climb p z q : on_bar bars p z -> climbs bars z q -> climbs bars p q.

Lemma climbs_below bars p q : climbs bars p q -> below p q.
Proof. induction 1 as [|p z q [S _] _ IH]; linear. Qed.

Lemma climbs_trans bars p z q : climbs bars p z -> climbs bars z q -> climbs bars p q.
Proof. induction 1; eauto using climbs. Qed.

Lemma on_bar_part bars p q p' q' :
  on_bar bars p q -> below p p' -> below p' q' -> below q' q -> on_bar bars p' q'.
Proof. intros (U & s & I & V & A & B) ? ? ?. split; [linear|]. exists s. repeat (split; auto); linear. Qed.

Definition half_turn (s : segment) : segment := (negative (snd s), negative (fst s)).

Lemma climbs_turned bars p q : climbs bars p q -> climbs (map half_turn bars) (negative q) (negative p).
Proof.
  induction 1 as [|p z q (U & s & I & V & A & B) _ IH]; [constructor|].
  apply (climbs_trans _ _ _ _ IH). econstructor; [|constructor]. split; [linear|].
  exists (half_turn s). split; [now apply in_map|]. unfold half_turn. linear.
Qed.

(** * The part of a network that is horizontal or vertical in a frame *)

Definition flat f (s : segment) : segment :=
  let p := into f (fst s) in let q := into f (snd s) in
  if Req_EM_T ((fst q - fst p) * (snd q - snd p)) 0
  then ((Rmin (fst p) (fst q), Rmin (snd p) (snd q)), (Rmax (fst p) (fst q), Rmax (snd p) (snd q)))
  else ((0, 0), (0, 0)).

Definition flat_length f network := sum (fun s => span (flat f s)) network.

Lemma flat_upright f s : upright (fst (flat f s)) (snd (flat f s)).
Proof. unfold flat. destruct Req_EM_T as [E%Rmult_integral|]; plain; real_cases; lra. Qed.

Lemma rises_climbs network f p q : basis f -> rises network f p q -> climbs (map (flat f) network) p q.
Proof.
  intros B. induction 1 as [|p z q (U & s & I & (t & T & P) & (t' & T' & Z)) _ IH]; [constructor|].
  destruct (Req_dec t t') as [->|D].
  { now rewrite <- (into_out_of f p), P, <- Z, into_out_of. }
  apply climb with z; auto. split; auto. exists (flat f s). split; [now apply in_map|]. split; [apply flat_upright|].
  apply (f_equal (into f)) in P, Z. rewrite into_out_of, into_move, into_vector in P, Z by auto.
  unfold flat. clear IH I. revert P Z. generalize (into f (fst s)) (into f (snd s)). intros a b -> ->.
  destruct U as [_ U]. unfold move, vector in *. plain. destruct Req_EM_T as [_|N]; cbn [fst snd].
  - clear U D. repeat split; real_cases; nra.
  - exfalso. apply N. destruct U; [apply Rmult_eq_0_compat_r|apply Rmult_eq_0_compat_l];
      apply (Rmult_eq_reg_l (t - t')); lra.
Qed.

(** * Rounding numbers *)

Lemma last_below (V : list R) u : (forall v, In v V -> u < v) \/
  exists low, In low V /\ low <= u /\ forall v, In v V -> v <= low \/ u < v.
Proof.
  induction V as [|a V [IH|(low & I & L & IH)]]; [now left|destruct (Rlt_dec u a)|].
  - left. intros v [<-|]; auto.
  - right. exists a. repeat split; [now left|lra|]. intros v [<-|?%IH]; lra.
  - right. assert (low < a <= u \/ ~ low < a <= u) as [|] by lra; [exists a|exists low];
      (repeat split; [simpl; auto|lra|]); intros v [<-|?%IH]; lra.
Qed.

Lemma first_above (V : list R) u : (forall v, In v V -> v < u) \/
  exists high, In high V /\ u <= high /\ forall v, In v V -> high <= v \/ v < u.
Proof.
  destruct (last_below (map Ropp V) (- u)) as [H|(_ & (high & <- & I)%in_map_iff & L & H)];
    [left|right; exists high; repeat split; auto; [lra|]]; intros v J%(in_map Ropp)%H; lra.
Qed.

Section Rounding.
Context {A : Type} (items : list A).

Definition rounds (V : list R) (from to : A -> R) (r : R -> R) :=
  (forall a b, a <= b -> r a <= r b) /\ (forall v, In v V -> r v = v) /\
  sum (fun a => r (to a) - r (from a)) items <= sum (fun a => to a - from a) items.

(** The length is linear in u between its neighbours, so one of the two is no worse. *)
Lemma round_one V u from to : V <> [] ->
  (forall a, In a items -> from a <= to a /\ In (from a) (u :: V) /\ In (to a) (u :: V)) ->
  exists r, rounds V from to r /\ In (r u) V.
Proof.
  intros N H. destruct (last_below V u) as [L|(low & Il & Lu & L)], (first_above V u) as [G|(high & Ih & Gu & G)].
  - destruct V as [|v V]; [easy|]. generalize (L v (in_eq _ _)) (G v (in_eq _ _)). lra.
  - exists (Rmax high). split; [|now rewrite Rmax_left]. repeat split.
    + intros. real_cases; lra.
    + intros v I. generalize (L v I) (G v I). real_cases; lra.
    + apply sum_le. intros a [? _]%H. real_cases; lra.
  - exists (Rmin low). split; [|now rewrite Rmin_left]. repeat split.
    + intros. real_cases; lra.
    + intros v I. generalize (L v I) (G v I). real_cases; lra.
    + apply sum_le. intros a [? _]%H. real_cases; lra.
  - destruct (Req_dec low u) as [<-|D]; [exists (fun s => s); repeat split; auto; lra|].
    assert (u < high) by (destruct (L _ Ih); lra).
    set (down s := if Rle_dec s u then Rmin s low else s). set (up s := if Rle_dec u s then Rmax s high else s).
    set (length r := sum (fun a => r (to a) - r (from a)) items).
    assert (Mix : forall s, In s (u :: V) -> (high - u) * down s + (u - low) * up s = (high - low) * s).
    { intros s [<-|I]; [|generalize (L s I) (G s I)]; unfold down, up; real_cases; nra. }
    assert ((high - u) * length down + (u - low) * length up <= (high - low) * length (fun s => s)).
    { unfold length. rewrite <- !sum_scale, <- sum_plus. apply sum_le. intros a (_ & ?%Mix & ?%Mix)%H. lra. }
    assert (length down <= length (fun s => s) \/ length up <= length (fun s => s)) as [E|E]
      by (destruct (Rle_dec (length down) (length (fun s => s))); [left|right]; nra).
    + exists down. split; [|replace (down u) with low; auto]; repeat split; auto;
        [intros a b|intros v I%L|]; unfold down; real_cases; lra.
    + exists up. split; [|replace (up u) with high; auto]; repeat split; auto;
        [intros a b|intros v I%G|]; unfold up; real_cases; lra.
Qed.

Lemma round_all V U : V <> [] -> forall from to,
  (forall a, In a items -> from a <= to a /\ In (from a) (U ++ V) /\ In (to a) (U ++ V)) ->
  exists r, rounds V from to r /\ forall u, In u U -> In (r u) V.
Proof.
  intros N. induction U as [|u U IH]; intros from to H; [exists (fun s => s); repeat split; easy || lra|].
  destruct (round_one (U ++ V) u from to) as (r & (M & F & L) & I); auto; [now intros []%app_eq_nil|].
  assert (Into : forall s, In s (u :: U ++ V) -> In (r s) (U ++ V)) by (intros s [<-|]; auto; now rewrite F).
  destruct (IH (fun a => r (from a)) (fun a => r (to a))) as (r' & (M' & F' & L') & I').
  { intros a (? & ? & ?)%H. auto. }
  exists (fun s => r' (r s)). repeat split; auto; [|lra|].
  - intros v J. rewrite F; auto using in_or_app.
  - intros s J. destruct (in_app_or _ _ _ (Into s (in_or_app (u :: U) V s (or_introl J)))); auto. now rewrite F'.
Qed.
End Rounding.

(** * Rounding a network *)

Definition on_line (T : list point) o z := exists t, In t T /\ fst (axes o z) = fst (axes o t).
Definition on_grid T (bars : list segment) := forall s o, In s bars -> on_line T o (fst s).

Theorem onto_grid T bars : (forall s, In s bars -> upright (fst s) (snd s)) ->
  exists moved, on_grid T moved /\ (forall s, In s moved -> below (fst s) (snd s)) /\ sum span moved <= sum span bars /\
    forall p q, In p T -> In q T -> climbs bars p q -> climbs moved p q.
Proof.
  intros U. destruct (list_eq_dec point_dec T []) as [->|N].
  { exists []. split; [easy|]. repeat split; try easy. change (sum span []) with 0. rewrite <- (sum_zero bars).
    apply sum_le. intros s ?%U. unfold span. linear. }
  assert (R : forall o, let x p := fst (axes o p) in exists r,
    rounds bars (map x T) (fun s => x (fst s)) (fun s => x (snd s)) r /\
    forall s, In s bars -> In (r (x (fst s))) (map x T)).
  { intros o x. edestruct (round_all bars (map x T) (map x (map fst bars ++ map snd bars))
      ltac:(now intros ?%map_eq_nil) (fun s => x (fst s)) (fun s => x (snd s))) as (r & R & I).
    - intros s I. split; [apply U in I; unfold x; destruct o; linear|].
      split; apply in_or_app; left; apply in_map, in_or_app; [left|right]; now apply in_map.
    - exists r. split; auto. intros s J. apply I, in_map, in_or_app. left. now apply in_map. }
  destruct (R true) as (x & (Mx & Fx & Lx) & Ix), (R false) as (y & (My & Fy & Ly) & Iy). clear R. cbn in *.
  set (r (p : point) := (x (fst p), y (snd p))).
  assert (B : forall p q, below p q -> below (r p) (r q)) by (intros p q []; split; cbn; auto).
  assert (V : forall p q, upright p q -> upright (r p) (r q)).
  { intros p q [? E]. split; auto. cbn. destruct E as [->| ->]; auto. }
  exists (map (fun s => (r (fst s), r (snd s))) bars). split; [|split; [|split]].
  - intros s' o (s & <- & I)%in_map_iff.
    destruct o; [apply Ix in I|apply Iy in I]; apply in_map_iff in I as (t & E & I); now exists t.
  - intros _ (s & <- & I%U)%in_map_iff. apply B, I.
  - rewrite sum_map. unfold span. rewrite !sum_plus. now apply Rplus_le_compat.
  - assert (F : forall p, In p T -> r p = p).
    { intros p I. apply point_eq; [apply Fx|apply Fy]; apply in_map_iff; eauto. }
    intros p q P%F Q%F C. rewrite <- P, <- Q. clear P Q.
    induction C as [|p z q (W & s & I & ? & ? & ?) _ IH]; econstructor; eauto.
    split; auto. exists (r (fst s), r (snd s)). split; [apply in_map_iff; eauto|cbn [fst snd]; auto].
Qed.
