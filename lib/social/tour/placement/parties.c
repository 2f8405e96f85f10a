/* Splits an audience into parties along its relations, the strongest first. */
#include "social/tour/placement/layout.h"

/* A tie weaker than this share of the best that each of its two has is a mere acquaintance. Without the
 * rule, any real social graph would join everyone into parties of the largest size. */
#define ACQUAINTANCE_SHARE 0.5f

typedef struct Bond {
    int a, b; /* a < b */
    float weight;
} Bond;

typedef struct Person {
    int leader; /* toward the root of its party, as in union-find */
    int size;   /* at a root */
    float best_weight;
    bool listed;
} Person;

typedef struct Web {
    Layout *layout;
    Person *people;
    ARRAY_OF(Bond) bonds;
    int listed;
} Web;

static bool add_bond(Web *web, int a, int b, float weight) {
    const Guest *guests = web->layout->guests;
    if (weight <= 0 || !guests[a].can_come || !guests[b].can_come) {
        return true;
    }
    return ARRAY_PUSH(&web->bonds, (Bond){a < b ? a : b, a < b ? b : a, weight});
}

static bool gather_bonds(Web *web) {
    const AmblePlacementRequest *request = web->layout->request;
    const NameIndex *names = &web->layout->names;
    for (int i = 0; i < request->relation_count; i++) {
        const AmbleRelation *relation = &request->relations[i];
        if (!add_bond(web, amble_names_find(names, relation->a), amble_names_find(names, relation->b),
                      relation->weight)) {
            return false;
        }
    }
    for (int person = 0; request->graph && person < request->follower_count; person++) {
        int count = 0;
        const AmbleTie *ties =
            amble_social_graph_ties(request->graph, request->followers[person].name, &count);
        for (int i = 0; i < count; i++) {
            int other = amble_names_find(names, ties[i].other);
            if (other > person && !add_bond(web, person, other, ties[i].weight)) {
                return false;
            }
        }
    }
    return true;
}

static int compare_bonds(const void *left, const void *right) {
    const Bond *a = left, *b = right;
    if (a->weight != b->weight) {
        return a->weight > b->weight ? -1 : 1;
    }
    return a->a != b->a ? a->a - b->a : a->b - b->b;
}

static int root_of(const Web *web, int person) {
    while (web->people[person].leader != person) {
        person = web->people[person].leader;
    }
    return person;
}

/* Keeps only the bonds that join two parties, which leaves a tree in each. */
static void join_parties(Web *web) {
    int kept = 0;
    for (int i = 0; i < web->bonds.count; i++) {
        Bond bond = web->bonds.items[i];
        Person *a = &web->people[bond.a], *b = &web->people[bond.b];
        a->best_weight = amble_max(a->best_weight, bond.weight);
        b->best_weight = amble_max(b->best_weight, bond.weight);
        Person *first = &web->people[root_of(web, bond.a)], *second = &web->people[root_of(web, bond.b)];
        if (first == second || first->size + second->size > web->layout->options.max_party ||
            bond.weight < ACQUAINTANCE_SHARE * amble_min(a->best_weight, b->best_weight)) {
            continue;
        }
        Person *larger = first->size >= second->size ? first : second;
        Person *smaller = larger == first ? second : first;
        smaller->leader = larger->leader;
        larger->size += smaller->size;
        web->bonds.items[kept++] = bond;
    }
    web->bonds.count = kept;
}

static int compare_by_party(const void *left, const void *right, void *web) {
    int order = root_of(web, ((const Bond *)left)->a) - root_of(web, ((const Bond *)right)->a);
    return order != 0 ? order : compare_bonds(left, right);
}

static void list_member(Web *web, Party *party, int person, int companion) {
    web->people[person].listed = true;
    web->layout->guests[person].companion = companion;
    web->layout->members[web->listed++] = person;
    party->size++;
    party->engagement +=
        (web->layout->request->followers[person].engagement - party->engagement) / party->size;
}

/* Lists a party from one member outward, always along the strongest bond that leads to someone new. */
static bool list_party(Web *web, int first, const Bond *bonds, int bond_count) {
    Party party = {.members = &web->layout->members[web->listed]};
    list_member(web, &party, first, NOBODY);
    while (party.size <= bond_count) {
        const Bond *bond = bonds;
        while (web->people[bond->a].listed == web->people[bond->b].listed) {
            bond++;
        }
        bool from_a = web->people[bond->a].listed;
        list_member(web, &party, from_a ? bond->b : bond->a, from_a ? bond->a : bond->b);
    }
    return ARRAY_PUSH(&web->layout->parties, party);
}

static bool list_parties(Web *web) {
    const AmblePlacementRequest *request = web->layout->request;
    for (int i = 0; i < web->bonds.count;) {
        const Bond *strongest = &web->bonds.items[i];
        int bond_count = web->people[root_of(web, strongest->a)].size - 1;
        bool b_leads =
            request->followers[strongest->b].engagement > request->followers[strongest->a].engagement;
        if (!list_party(web, b_leads ? strongest->b : strongest->a, strongest, bond_count)) {
            return false;
        }
        i += bond_count;
    }
    for (int person = 0; person < request->follower_count; person++) {
        if (!web->people[person].listed && !list_party(web, person, NULL, 0)) {
            return false;
        }
    }
    return true;
}

static int compare_parties(const void *left, const void *right) {
    const Party *a = left, *b = right;
    if (a->engagement != b->engagement) {
        return a->engagement > b->engagement ? -1 : 1;
    }
    return (int)(a->members - b->members);
}

static bool weave(Web *web) {
    Layout *layout = web->layout;
    for (int i = 0; i < layout->request->follower_count; i++) {
        web->people[i] = (Person){.leader = i, .size = 1};
    }
    if (!gather_bonds(web)) {
        return false;
    }
    if (web->bonds.count > 0) {
        qsort(web->bonds.items, (size_t)web->bonds.count, sizeof(Bond), compare_bonds);
        join_parties(web);
        qsort_r(web->bonds.items, (size_t)web->bonds.count, sizeof(Bond), compare_by_party, web);
    }
    layout->has_company = web->bonds.count > 0;
    if (!list_parties(web)) {
        return false;
    }
    qsort(layout->parties.items, (size_t)layout->parties.count, sizeof(Party), compare_parties);
    return true;
}

bool amble_layout_form_parties(Layout *layout) {
    size_t count = (size_t)layout->request->follower_count;
    Web web = {.layout = layout, .people = calloc(count, sizeof *web.people)};
    layout->members = calloc(count, sizeof *layout->members);
    bool succeeded = web.people && layout->members && weave(&web);
    free(web.people);
    ARRAY_FREE(&web.bonds);
    return succeeded;
}
