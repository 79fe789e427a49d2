"""The codes for performers and forms that MARC 21 and UNIMARC share."""


def table(text: str) -> dict[str, str]:
    """From entries such as "ka piano", separated by semicolons."""
    return dict(entry.strip().split(" ", 1) for entry in text.split(";"))


# What a code's first letter says, where the rest is "unspecified", "other" or not known to us.
FAMILIES = table(
    """b brass instrument; c chorus; e electronics; k keyboard instrument; m instrument; o instrumental ensemble;
    p percussion; s bowed string instrument; t plucked string instrument; v voice; w woodwind instrument;
    z instrument"""
)
PERFORMERS = table(
    """ba horn; bb trumpet; bc cornet; bd trombone; be tuba; bf baritone horn; ca mixed chorus; cb women's chorus;
    cc men's chorus; cd children's chorus; ea synthesizer; eb pre-recorded audio; ec computer; ed ondes Martenot;
    ka piano; kb organ; kc harpsichord; kd clavichord; ke continuo; kf celesta; oa orchestra; ob chamber orchestra;
    oc string orchestra; od band; oe big band; of brass band; pa timpani; pb xylophone; pc marimba; pd drum;
    sa violin; sb viola; sc cello; sd double bass; se viol; sf viola d'amore; sg viola da gamba; ta harp; tb guitar;
    tc lute; td mandolin; va soprano voice; vb mezzo-soprano voice; vc alto voice; vd tenor voice; ve baritone voice;
    vf bass voice; vg countertenor voice; vh high voice; vi medium voice; vj low voice; wa flute; wb oboe;
    wc clarinet; wd bassoon; we piccolo; wf English horn; wg bass clarinet; wh recorder; wi saxophone"""
)
# IAML's three letters, for UNIMARC's 145 and 146 and for an 048 that names that list.
IAML_PERFORMERS = table(
    """bah alphorn; bbu bugle; bco cornet; bct cornett; beu euphonium; bhh hunting horn; bho horn; bop ophicleide;
    bph post horn; bse serpent; btb trombone; btr trumpet; btu tuba; bvb flugelhorn; bwt Wagner tuba;
    cch children's chorus; cme men's chorus; cmi mixed chorus; cre spoken chorus; cve vocal ensemble;
    cwo women's chorus; eco computer; eli live electronics; esy synthesizer; eta pre-recorded audio; eth theremin;
    kac accordion; kce celesta; kcl clavichord; kfp piano; kgl glockenspiel; khm reed organ; khp harpsichord;
    kor organ; kpf piano; kst spinet; kvg virginal; mbs bass instrument; mco continuo; mgh glass harmonica;
    mha harmonica; mhg hurdy-gurdy; mml melody instrument; moc ocarina; mui instrument; mwd wind instrument;
    oba band; obi big band; obr brass band; och chamber orchestra; oco jazz combo; odo big band; ofu orchestra;
    oga gamelan; oie instrumental ensemble; oja jazz combo; ope percussion ensemble; ost string orchestra;
    oun orchestra; owi band; ozz orchestra; pbd bass drum; pbl bells; pbo bongos; pca castanets; pcg conga;
    pci dulcimer; pcy cymbal; pdr drum; pds drum set; pgo gong; pmb marimba; pmd snare drum; pti timpani;
    ptl triangle; ptr tambourine; pvi vibraphone; pxy xylophone; sar arpeggione; sba baryton; sdb double bass;
    sre rebec; sva viola; svc cello; sve violone; svg viol; svl violin; tal archlute; tbj banjo; tbo bouzouki;
    tci cittern; tgu guitar; tha harp; tkt koto; tlf lute; tlg lyre-guitar; tlu lute; tma mandolin; tps psaltery;
    tqa qānūn; tth theorbo; tud oud; tuk ukulele; tzi zither; val alto voice; vbr baritone voice; vbs bass voice;
    vca child's voice; vcs boy soprano voice; vct countertenor voice; vcv child's voice; vma male voice;
    vms mezzo-soprano voice; vre speaker; vso soprano voice; vte tenor voice; vwo female voice; wba bassoon;
    wbh basset horn; wbp bagpipe; wcl clarinet; wdb contrabassoon; wdu dulcian; weh English horn; wfg flageolet;
    wfi fife; wfl flute; wmu musette; woa oboe d'amore; wob oboe; woh oboe da caccia; wpi piccolo; wpp panpipes;
    wre recorder; wsa saxophone; zat actor; zda dancer; qco conductor; qch conductor"""
)
FORMS = table(
    """an Anthems; bd Ballads; bg Bluegrass music; bl Blues (Music); bt Ballets (Music); ca Chaconnes; cb Chants;
    cc Chants; cg Concerti grossi; ch Chorales; cl Chorale preludes; cn Canons (Music); co Concertos;
    cp Polyphonic chansons; cr Carols; cs Aleatory music; ct Cantatas; cy Country music;
    cz Canzonas (Instrumental music); df Dance music; dv Suites; fg Fugues; fl Flamenco music; fm Folk music;
    ft Fantasias (Music); gm Gospel music; hy Hymns; jz Jazz; mc Musicals; md Madrigals (Music); mi Minuets (Music);
    mo Motets; mp Motion picture music; mr Marches (Music); ms Masses; mz Mazurkas; nc Nocturnes (Music); op Operas;
    or Oratorios; ov Overtures; pg Program music; pm Holy Week music; po Polonaises (Music); pp Popular music;
    pr Preludes (Music); ps Passacaglias; pt Part songs; pv Pavans (Music); rc Rock music; rd Rondos;
    rg Ragtime music; ri Ricercars; rp Rhapsodies (Music); rq Requiems; sd Square dance music; sg Songs; sn Sonatas;
    sp Symphonic poems; st Studies (Music); su Suites; sy Symphonies; tc Toccatas; ts Sonatas;
    vi Villancicos (Music); vr Variations (Music); wz Waltzes (Music); za Zarzuelas"""
)
